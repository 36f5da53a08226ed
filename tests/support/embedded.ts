/** An embedded terminal that behaves as the command's pty does, so that one test serves both. */
import { Logo } from "../../mod.ts";
import { linuxTest } from "./command.ts";
import { Pty } from "./pty.ts";
import { type TerminalOptions, TestTerminal } from "./screen.ts";

export class Embedded extends TestTerminal {
  readonly logo: Logo;
  readonly #keys: WritableStreamDefaultWriter<Uint8Array>;
  #shown = Promise.resolve();
  #ended: Promise<void> | undefined;

  constructor(options: TerminalOptions = {}) {
    super(options);
    const { columns = 80, rows = 24, env, files } = options;
    const { readable, writable } = new TransformStream();
    this.#keys = writable.getWriter();
    const output = (text) => this.#show(text);
    this.logo = new Logo({ input: readable, output, terminal: { columns, rows }, env, files });
  }

  #show(text: string): void {
    const received = this.receive(text);
    this.#shown = this.#shown.then(() => received);
  }

  #finish(call: Promise<void>): this {
    const statusOf = (error) =>
      error.name === "AbortError" ? 130 : (this.#show(`${error.message}\r\n`), 1);
    this.#ended = call.then(() => this.logo.exitStatus ?? 0, statusOf).then(async (status) => {
      await this.logo.close();
      this.#show(`status ${status}\r\n`);
    });
    return this;
  }

  static running(program: string, options?: TerminalOptions): Embedded {
    const terminal = new Embedded(options);
    return terminal.#finish(terminal.logo.run(program, { file: "main.lg" }));
  }

  static async atPrompt(options?: TerminalOptions): Promise<Embedded> {
    const terminal = new Embedded(options);
    await terminal.#finish(terminal.logo.run("print [A banner]").then(() => terminal.logo.prompt()))
      .prompted();
    return terminal;
  }

  type(keys: string | Uint8Array): void {
    this.#keys.write(typeof keys === "string" ? new TextEncoder().encode(keys) : keys).catch(
      () => {},
    );
  }

  resize(columns: number, rows: number): void {
    this.screen.resize(columns, rows);
    this.logo.resize({ columns, rows });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.logo.close();
    await this.#ended;
    await this.#shown;
    this.screen.dispose();
  }
}

/** Runs a test on the command in a pty, and on an embedded terminal. It is given either class. */
export function terminalTest(name: string, test): void {
  linuxTest(`${name} (pty)`, () => test(Pty));
  Deno.test(`${name} (embedded)`, () => test(Embedded));
}
