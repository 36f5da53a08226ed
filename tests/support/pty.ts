/** A real pseudo-terminal, from util-linux's `script`, with xterm.js as its screen. */
import { Folder, LOGO, shellQuoted } from "./command.ts";
import { type TerminalOptions, TestTerminal } from "./screen.ts";

export class Pty extends TestTerminal {
  readonly folder: Folder;
  readonly #child: Deno.ChildProcess;
  readonly #keys: WritableStreamDefaultWriter<Uint8Array>;
  readonly #reading: Promise<void>;

  /** Runs a shell script, in which `logo` is the command. */
  constructor(
    script: string,
    options: TerminalOptions = {},
  ) {
    super(options);
    const { columns = 80, rows = 24, env, files } = options;
    const folder = this.folder = new Folder({ ...files, ".home/.keep": "" });
    folder.write(".bin/logo", `#!/bin/sh\necho $$ > .pid\nexec ${shellQuoted(LOGO)} "$@"\n`, 0o755);
    // The trap keeps the shell alive through Ctrl-C, to run what comes after Logo.
    const setUp =
      `trap : INT QUIT; stty cols ${columns} rows ${rows}; tty > .tty; PATH="$PWD/.bin:$PATH"`;
    this.#child = folder.spawn(["script", "-qec", `${setUp}\n${script}`, "/dev/null"], {
      TERM: "xterm-256color",
      SHELL: "/bin/sh",
      ...env,
    });
    this.#keys = this.#child.stdin.getWriter();
    this.#reading = this.#read();
  }

  async #read(): Promise<void> {
    const errors = this.#child.stderr.cancel();
    for await (const text of this.#child.stdout.pipeThrough(new TextDecoderStream())) {
      await this.receive(text);
    }
    await errors;
  }

  /** Starts `logo` and waits for its prompt. */
  static async atPrompt(options?: TerminalOptions): Promise<Pty> {
    const pty = new Pty("logo; echo status $?; stty -a", options);
    await pty.prompted();
    return pty;
  }

  /** Runs a program, and then shows its status. */
  static running(program: string, options?: TerminalOptions, after = ""): Pty {
    const files = { ...options?.files, "main.lg": program };
    return new Pty(`logo main.lg; echo status $?; ${after} sleep 60`, { ...options, files });
  }

  type(keys: string | Uint8Array): void {
    this.#keys.write(typeof keys === "string" ? new TextEncoder().encode(keys) : keys).catch(
      () => {},
    );
  }

  #stty(...args: string[]): string {
    const command = new Deno.Command("stty", {
      args: ["-F", this.folder.read(".tty").trim(), ...args],
    });
    return new TextDecoder().decode(command.outputSync().stdout);
  }

  get echoes(): boolean {
    return / icanon .* echo /.test(this.#stty("-a"));
  }

  resize(columns: number, rows: number): void {
    this.screen.resize(columns, rows);
    this.#stty("cols", `${columns}`, "rows", `${rows}`);
  }

  signal(signal: Deno.Signal): void {
    const pid = Number(this.folder.read(".pid"));
    // The file is empty while it is being written, and 0 would stand for the test run itself.
    if (!(pid > 0)) throw new Error("Logo has not started");
    Deno.kill(pid, signal);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const kill of [() => this.signal("SIGKILL"), () => this.#child.kill("SIGKILL")]) {
      try {
        kill();
      } catch {
        // It has ended by itself.
      }
    }
    await Promise.all([this.#child.status, this.#reading, this.#keys.abort().catch(() => {})]);
    this.screen.dispose();
    this.folder[Symbol.dispose]();
  }
}
