/** The connection to the editor, from `initialize` to `exit`. The library enforces none of that. */
import process from "node:process";
import { setImmediate } from "node:timers/promises";
import {
  type Connection,
  createConnection,
  createProtocolConnection,
  ErrorCodes,
  Message,
  ResponseError,
  StreamMessageReader,
  StreamMessageWriter,
} from "./protocol.ts";

/** Milliseconds between looks at the editor's process. */
const WATCH_INTERVAL = 3000;
const TURNS_TO_DRAIN = 10;

/** False too if the sandbox forbids asking, or the editor is outside the server's container. */
function isVisible(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch {
    return false;
  }
}

export class Lifecycle {
  readonly connection: Connection;
  readonly #writer = new StreamMessageWriter(process.stdout);
  readonly #exit = Promise.withResolvers<void>();
  #state: "new" | "running" | "shutDown" = "new";
  /** Settles when every request so far has been answered. */
  #answered: Promise<unknown> = Promise.resolve();
  #idleTurns = 0;

  constructor(editorProcess: number | undefined) {
    const reader = new StreamMessageReader(process.stdin);
    const handleMessage = this.#admit.bind(this);
    this.connection = createConnection(
      (logger) =>
        createProtocolConnection(reader, this.#writer, logger, {
          messageStrategy: { handleMessage },
        }),
      {
        initialize: ({ processId }) => this.#watch(processId),
        shutdownReceived: false,
        exit: () => this.#exit.resolve(),
      },
    );
    const finish = (): Promise<void> => this.#drain().then(this.#exit.resolve);
    process.stdin.on("end", finish).on("close", finish);
    this.#watch(editorProcess);
  }

  get isRunning(): boolean {
    return this.#state === "running";
  }

  /** Serves until the editor says to exit, or goes away. Gives the status that the protocol asks for. */
  async serve(): Promise<number> {
    this.connection.listen();
    await this.#exit.promise;
    await this.#answered;
    return this.#state === "shutDown" ? 0 : 1;
  }

  /** The input may end with messages still queued. The library takes one at each turn. */
  async #drain(): Promise<void> {
    for (this.#idleTurns = 0; this.#idleTurns < TURNS_TO_DRAIN; this.#idleTurns++) {
      await setImmediate();
    }
  }

  /** An editor that cannot be watched still closes the server's input when it ends. */
  #watch(processId: number | null | undefined): void {
    if (!processId || !isVisible(processId)) return;
    setInterval(() => isVisible(processId) || this.#exit.resolve(), WATCH_INTERVAL);
  }

  #refusal(method: string): ResponseError | undefined {
    if (this.#state === "shutDown") {
      return new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
    }
    if (this.isRunning === (method !== "initialize")) return undefined;
    return this.isRunning
      ? new ResponseError(ErrorCodes.InvalidRequest, "The server is already initialized.")
      : new ResponseError(ErrorCodes.ServerNotInitialized, "The server is not initialized yet.");
  }

  #admit(message: Message, handle: (message: Message) => void | Promise<void>): void {
    this.#idleTurns = 0;
    if (!Message.isRequest(message)) {
      const isExit = Message.isNotification(message) && message.method === "exit";
      if (this.isRunning || isExit) handle(message);
      return;
    }
    const { jsonrpc, id, method } = message;
    const error = this.#refusal(method)?.toJson();
    if (error === undefined) this.#state = method === "shutdown" ? "shutDown" : "running";
    const answer = error ? this.#writer.write({ jsonrpc, id, error } as Message) : handle(message);
    this.#answered = Promise.allSettled([this.#answered, answer]).then(() => {});
  }
}
