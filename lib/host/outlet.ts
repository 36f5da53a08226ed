/** Sends all of the bytes, however long that takes. */
export type Send = (bytes: Uint8Array) => Promise<void>;

interface OutputChunk {
  readonly send: Send;
  readonly bytes: Uint8Array;
  count: number;
}

/** Each write is a trip to another thread, so small ones are gathered into blocks of this size. */
const BLOCK_SIZE = 1 << 17;
/** New memory is slow to touch, so this many blocks are used again. */
const MOST_SPARES = 16;

/**
 * Bytes on their way to a reader that may be slow. Waiting for it on the main thread would leave
 * signals and timers unanswered, so they are kept in order and sent in the background.
 */
export class Outlet {
  /** Bytes that have yet to go. */
  backlog = 0;
  readonly #waiting: OutputChunk[] = [];
  readonly #spares: Uint8Array[] = [];
  #sending: Promise<void> | undefined;
  #failure: { error: unknown } | undefined;

  get isBusy(): boolean {
    return this.#sending !== undefined;
  }

  /** Copies the bytes. Throws if sending earlier ones failed. */
  add(send: Send, bytes: Uint8Array): void {
    this.#report();
    const last = this.#waiting.at(-1);
    const joinsLast = last?.send === send && last.count + bytes.length <= last.bytes.length;
    const block = joinsLast
      ? last
      : { send, bytes: this.#room(bytes.length, last?.send === send), count: 0 };
    if (block !== last) this.#waiting.push(block);
    block.bytes.set(bytes, block.count);
    block.count += bytes.length;
    this.backlog += bytes.length;
    this.#sending ??= this.#sendAll();
  }

  /** A block is worth having only when writes to one place are piling up. */
  #room(size: number, isPilingUp: boolean): Uint8Array {
    if (!isPilingUp || size > BLOCK_SIZE) return new Uint8Array(size);
    return this.#spares.pop() ?? new Uint8Array(BLOCK_SIZE);
  }

  /** Undefined if there is nothing to wait for. */
  drained(): Promise<void> | undefined {
    if (this.#sending === undefined && this.#failure === undefined) return undefined;
    return Promise.resolve(this.#sending).then(() => this.#report());
  }

  #report(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure !== undefined) throw failure.error;
  }

  async #sendAll(): Promise<void> {
    while (this.#waiting.length > 0) {
      for (const { send, bytes, count } of this.#waiting.splice(0)) {
        await send(bytes.subarray(0, count)).catch((error) => this.#failure ??= { error });
        this.backlog -= count;
        if (bytes.length === BLOCK_SIZE && this.#spares.length < MOST_SPARES) {
          this.#spares.push(bytes);
        }
      }
    }
    this.#sending = undefined;
  }
}
