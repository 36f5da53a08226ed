/** Replays what the docs and HELP show of a session at the prompt. */
import { Halt } from "../../lib/data/errors.ts";
import { createInterpreter } from "../../lib/embedding/interpreter.ts";
import { surroundingsFor } from "../../lib/embedding/options.ts";
import { interactOnce, showError } from "../../lib/loading/interaction.ts";
import { execute } from "../../lib/machine/evaluating/execution.ts";
import { RaisedError } from "../../lib/machine/errors/raised.ts";

/** Types what the transcript has next. Keys leave no trace, so a comment gives them: `; press y`. */
class Typist {
  isInteractive = true;
  replacesDefinitions = true;
  lineCount = 0;
  transcript = "";
  shown = "";
  keys = [];

  constructor(readonly screen) {}

  readLine() {
    if (this.atEnd()) return null;
    const [line] = this.transcript.slice(this.shown.length).split("\n", 1);
    this.screen.write(`${line}\n`);
    this.keys = [.../; press (\S+)$/.exec(line)?.[1] ?? ""];
    this.lineCount++;
    return line;
  }

  readCharacter() {
    return this.keys.shift() ?? null;
  }

  atEnd() {
    this.screen.flush();
    return !this.transcript.startsWith(this.shown) || this.transcript === this.shown;
  }

  isReady(want) {
    return want === "character" && this.keys.length > 0;
  }
}

/** An interpreter with files in memory, a real shell, and an editor that changes nothing. */
export class Replayer {
  #typist;

  constructor() {
    const outside = surroundingsFor({
      permissions: { run: true },
      output: (text) => this.#typist.shown += text,
    });
    const programs = { ...outside.host.programs, edit: () => Promise.resolve(0) };
    this.#typist = new Typist(outside.screen);
    this.m = createInterpreter({
      ...outside,
      host: { ...outside.host, programs },
      createKeyboard: () => this.#typist,
    });
  }

  /** Gives the lines that really appear, as far as they agree and a little further. */
  async replay(lines) {
    const { m } = this;
    const typist = Object.assign(this.#typist, { transcript: `${lines.join("\n")}\n`, shown: "" });
    while (!typist.atEnd()) {
      try {
        await execute(m, (caller) => interactOnce(caller, "? "));
      } catch (error) {
        if (error instanceof RaisedError) await showError(m, error);
        else if (!(error instanceof Halt)) throw error;
      }
      m.streams.screen.flush();
      if (m.streams.screen.cursor.column > 0) m.streams.screen.write("\n");
    }
    return typist.shown.replace(/\n$/, "").split("\n");
  }
}
