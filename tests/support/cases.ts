/** Reads and runs the case files in tests/conformance, whose README gives the format. */
import { isAbsolute, join } from "@std/path";
import { Halt } from "../../lib/data/errors.ts";
import { DEFAULT_LIMITS } from "../../lib/data/limits.ts";
import { createInterpreter } from "../../lib/embedding/interpreter.ts";
import { denoHost } from "../../lib/host/deno/host.ts";
import { loadFile } from "../../lib/loading/loader.ts";
import { execute } from "../../lib/machine/evaluating/execution.ts";
import { RaisedError } from "../../lib/machine/errors/raised.ts";
import { PipeInput } from "../../lib/streams/pipe_input.ts";
import { Screen } from "../../lib/streams/screen.ts";
import { Folder, IS_WINDOWS, ROOT, shellQuoted } from "./command.ts";

export const CASES = join(ROOT, "tests", "conformance");

export function readCases(path) {
  return Deno.readTextFileSync(path).split(/^=== /m).slice(1).map((block) => {
    const [name, ...lines] = block.replace(/\n+$/, "").split("\n");
    const parts = [{ key: "program", isJson: false, text: "" }];
    for (const line of lines) {
      const header = /^--- (stdin|stdout|differs|file \S+)( json)?$/.exec(line);
      if (header) parts.push({ key: header[1], isJson: Boolean(header[2]), text: "" });
      else parts.at(-1).text += `${line}\n`;
    }
    const entries = parts.map(({ key, isJson, text }) => [key, isJson ? JSON.parse(text) : text]);
    const files = entries.filter(([key]) => key.startsWith("file ")).map((
      [key, text],
    ) => [key.slice(5), text]);
    return { name, stdin: "", ...Object.fromEntries(entries), files: Object.fromEntries(files) };
  });
}

/** Whether a case cannot run here, because it relies on the Unix shell and its tools. */
export function isSkipped({ program }) {
  return IS_WINDOWS && /\b(shell|run\.program|seteditor)\b/i.test(program);
}

export function allCases() {
  return ["", "parley"].flatMap((folder) =>
    [...Deno.readDirSync(join(CASES, folder))].filter(({ name }) => name.endsWith(".cases"))
      .flatMap((file) =>
        readCases(join(CASES, folder, file.name)).map((one) => ({ ...one, file: file.name }))
      )
  );
}

/** The real host, as if the process were in a folder. Tests share one working directory. */
function hostIn(folder) {
  const real = denoHost("null");
  const at = (path) => isAbsolute(path) ? path : `${folder.path}/${path}`;
  const files = Object.entries(real.files).map((
    [name, call],
  ) => [name, (path, ...rest) => call(at(path), ...rest)]);
  return {
    ...real,
    environment: () => undefined,
    files: {
      ...Object.fromEntries(files),
      rename: (from, to) => real.files.rename(at(from), at(to)),
    },
    programs: {
      run: real.programs.run,
      shell: (command, ...rest) =>
        real.programs.shell(`cd ${shellQuoted([folder.path])}\n${command}`, ...rest),
      edit: (editor, path, signal) =>
        real.programs.edit(`cd ${shellQuoted([folder.path])}; ${editor}`, at(path), signal),
    },
  };
}

/** Makes the machine save its frames and start again after every so many calls and rounds. */
function suspendOften(m, budget) {
  Object.assign(m.scheduler, { budget, slice: 0 });
  Object.assign(m.host, {
    clock: { ...m.host.clock, nextTurn: () => Promise.resolve() },
    memory: { used: () => 0 },
  });
}

/** As in a program that has run many lists once, and so no longer remembers them. */
function rememberNoLists(m) {
  m.parsing.blocks.canRemember = () => false;
}

/** Ways to run a program, in all of which it must do the same. Each adjusts a new machine. */
export const MANNERS = {
  "on the walker alone": (m) => m.tiers.compile = undefined,
  "compiled at once": (m) => m.tiers.runsUntilHot = 0,
  "switching early": (m) => {
    m.tiers.runsUntilHot = 1;
    rememberNoLists(m);
  },
  "walked, and suspended at every step": (m) => {
    m.tiers.compile = undefined;
    rememberNoLists(m);
    suspendOften(m, 0);
  },
  "compiled, and suspended often": (m) => {
    m.tiers.runsUntilHot = 0;
    suspendOften(m, 2);
  },
};

/** Gives what the case prints. `prepare` may adjust the machine first. */
export async function runCase({ program, stdin = "", files = {} }, prepare = () => {}) {
  using folder = new Folder({ ...files, "main.lg": `${program}bye\n` });
  let output = "";
  const m = createInterpreter({
    host: hostIn(folder),
    limits: DEFAULT_LIMITS,
    screen: new Screen((text) => output += text, () => {}, "block"),
    createKeyboard: (m) => new PipeInput(m, new TextEncoder().encode(stdin)),
  });
  prepare(m);
  try {
    await execute(m, (caller) => loadFile(caller, "main.lg"));
  } catch (error) {
    if (error instanceof RaisedError) {
      m.streams.screen.write(`UNCAUGHT: ${error}\n${JSON.stringify(error.trace)}\n`);
    } else if (!(error instanceof Halt)) throw error;
  } finally {
    m.streams.dispose();
  }
  return output;
}
