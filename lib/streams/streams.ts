import { Fault, unusableInput } from "../data/errors.ts";
import { toText } from "../data/inputs.ts";
import { PLAIN, type PrintStyle } from "../data/printer.ts";
import { Cons, type Value } from "../data/values.ts";
import { Allowance } from "./allowance.ts";
import type { FileStream } from "./file_stream.ts";
import type { Input, Keyboard, Output } from "./input.ts";
import type { Screen } from "./screen.ts";
import type { WriteBuffer } from "./write_buffer.ts";

/** Something that a program has opened. */
export interface Channel {
  readonly input?: Input;
  readonly output?: Output;
  /** Present if it has a position. */
  readonly file?: FileStream;
  /** Whether a character is a byte. */
  readonly isExact?: boolean;
  flush(): void;
  /** Present if writing may go on in the background. Undefined when none is going on. */
  drained?(): Promise<void> | undefined;
  close(): void;
}

export interface OpenFile {
  /** As the program gave it. A string buffer is known by its very list. */
  readonly name: Value;
  readonly channel: Channel;
  /** For a string buffer that SETWRITE opened: the next SETWRITE closes it. */
  readonly isImplicit: boolean;
}

function keyOf(name: Value): string | Cons {
  return name instanceof Cons ? name : toText(name);
}

/** Runs every action, even after one fails, and then throws the first failure. */
function attemptAll(actions: readonly (() => void)[]): void {
  const failures: unknown[] = [];
  for (const action of actions) {
    try {
      action();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** The open files, and which of them are being read and written. */
export class Streams {
  input: Input;
  output: Output;
  reader: OpenFile | undefined;
  writer: OpenFile | undefined;
  prefix: Value = null;
  readonly allowance: Allowance;
  /** Hands any terminal to a child process, until the returned function is called. */
  lendTerminal: (() => () => void) | undefined;
  #dribble: Channel | undefined;
  #hasHadPipes = false;
  /** Those that were closed while they were still being written. */
  readonly #closing = new Set<Promise<void>>();
  readonly #open = new Map<string | Cons, OpenFile>();

  constructor(public screen: Screen, public keyboard: Keyboard, outputLimit = Infinity) {
    this.allowance = screen.allowance = new Allowance(outputLimit);
    this.input = keyboard;
    this.output = screen;
  }

  /** Changes to a terminal's screen and keyboard, which may have been loading since the start. */
  connect(screen: Screen, keyboard: Keyboard): void {
    screen.allowance = this.allowance;
    this.input = this.keyboard = keyboard;
    this.output = this.screen = screen;
  }

  write(text: string): void {
    this.output.write(text);
  }

  /** Where data may be printed without making a string first, if anywhere. */
  directBufferFor(style: PrintStyle): WriteBuffer | undefined {
    return style === PLAIN ? this.output.directBuffer : undefined;
  }

  /** The path of a file that a program names. */
  pathOf(name: string): string {
    return this.prefix === null ? name : `${toText(this.prefix)}/${name}`;
  }

  /** Newest first. */
  get names(): Value[] {
    return [...this.#open.values()].map((file) => file.name).reverse();
  }

  get openCount(): number {
    return this.#open.size;
  }

  isOpen(name: Value): boolean {
    return this.#open.has(keyOf(name));
  }

  checkNotOpen(name: Value): void {
    if (!this.isOpen(name)) return;
    const detail = "An error or Ctrl-C leaves files open. CLOSEALL closes them.";
    throw new Fault(41, ["File ", { print: name }, " already open"], { detail });
  }

  add(name: Value, channel: Channel, isImplicit = false): void {
    this.#hasHadPipes ||= channel.drained !== undefined;
    this.#open.set(keyOf(name), { name, channel, isImplicit });
  }

  #find(name: Value): OpenFile {
    const file = name === null ? undefined : this.#open.get(keyOf(name));
    if (file === undefined) throw new Fault(42, ["File ", { print: name }, " not open"]);
    return file;
  }

  setReader(name: Value): void {
    const file = name === null ? undefined : this.#find(name);
    const input = file === undefined ? this.keyboard : file.channel.input;
    if (input === undefined) throw unusableInput(name, "That file is open only for writing.");
    this.reader = file;
    this.input = input;
    if (input === this.keyboard) input.readExactBytes?.(file?.channel.isExact === true);
  }

  setWriter(name: Value): void {
    const file = name === null ? undefined : this.#find(name);
    const output = file === undefined ? this.screen : file.channel.output;
    if (output === undefined) throw unusableInput(name, "That file is open only for reading.");
    const previous = this.writer;
    this.writer = file;
    this.output = output;
    if (previous?.isImplicit && previous !== file && this.isOpen(previous.name)) {
      this.close(previous.name);
    }
  }

  close(name: Value): void {
    const file = this.#find(name);
    this.#open.delete(keyOf(name));
    if (file === this.reader) this.setReader(null);
    if (file === this.writer) this.setWriter(null);
    this.#finish(file.channel);
  }

  #finish(channel: Channel): void {
    channel.close();
    const closing = channel.drained?.();
    if (closing === undefined) return;
    this.#closing.add(closing);
    // A failure is for `drained` to report.
    closing.catch(() => {});
  }

  closeAll(): void {
    attemptAll(this.names.map((name) => () => this.close(name)));
  }

  get isDribbling(): boolean {
    return this.#dribble !== undefined;
  }

  startDribble(channel: Channel): void {
    this.#hasHadPipes ||= channel.drained !== undefined;
    this.#dribble = channel;
    this.screen.transcript = channel.output === this.screen ? undefined : channel.output;
  }

  stopDribble(): void {
    const channel = this.#dribble;
    this.#dribble = this.screen.transcript = undefined;
    if (channel !== undefined) this.#finish(channel);
  }

  get #channels(): Channel[] {
    const channels = [...this.#open.values()].map((file) => file.channel);
    return this.#dribble === undefined ? channels : [...channels, this.#dribble];
  }

  /**
   * Done before any wait, so that people and other programs see all that has been printed. Input
   * can run dry at any moment, so a wait for it sends only finished lines to a shared log.
   */
  flush(what: "all" | "lines" = "all"): void {
    const show = (): void => (this.screen.flush(), this.screen.present());
    if (this.#open.size === 0 && this.#dribble === undefined) return show();
    const flushes = this.#channels.map((channel) => () =>
      what === "lines" && channel.file !== undefined ? channel.file.flushLines() : channel.flush()
    );
    attemptAll([...flushes, show]);
  }

  /** Settles when readers have taken all that was flushed. Undefined if they have already. */
  drained(): Promise<unknown> | undefined {
    if (!this.#hasHadPipes) return this.screen.drained();
    const pipes = this.#channels.map((channel) => channel.drained?.());
    const closing = [...this.#closing].map((one) => one.finally(() => this.#closing.delete(one)));
    const waits = [this.screen.drained(), ...pipes, ...closing].filter((one) => one !== undefined);
    return waits.length === 0 ? undefined : Promise.all(waits);
  }

  dispose(): void {
    attemptAll([() => this.closeAll(), () => this.stopDribble(), () => this.screen.flush()]);
  }
}
