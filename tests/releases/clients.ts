/**
 * Programs that embed Parley, each of which gives what it saw. They are checked against today's
 * types too, so a type that a release exported cannot go or narrow.
 */
import type * as Parley from "../../mod.ts";

interface Client {
  readonly name: string;
  /** The first release that could run it. */
  readonly since?: string;
  run(api: typeof Parley): Promise<unknown>;
}

/** A failure as data. What a hint says is no promise. */
async function outcomeOf(action: () => unknown): Promise<unknown> {
  try {
    return await action();
  } catch (error) {
    const { name, code, message, trace, hints } = error as Parley.LogoError;
    if (name !== "LogoError") return name;
    const frames = trace.map((frame: Parley.LogoFrame) => {
      return [frame.procedure, frame.file, frame.line, frame.text];
    });
    return { code, message, frames, hints: Array.isArray(hints) };
  }
}

async function outcomesOf(actions: (() => unknown)[]): Promise<unknown[]> {
  const outcomes = [];
  for (const action of actions) outcomes.push(await outcomeOf(action));
  return outcomes;
}

export const CLIENTS: Client[] = [{
  name: "values in and out",
  async run({ Logo }) {
    await using logo = new Logo();
    const values: Parley.LogoValue[] = [1.5, "007", "12", "", "a ] b", true, "TRUE", [[], [
      1,
      "é",
    ]]];
    return await outcomesOf([
      ...values.map((value) => () => logo.call("list", value, value)),
      ...[NaN, null, undefined].map((value) => () => logo.call("count", value as number)),
      ...["{1 {2}}", "", "1 2", "1/3", "bye"].map((source) => () => logo.evaluate(source)),
      () => logo.call("missing"),
      () => logo.call("first"),
      () => logo.run("1"),
    ]);
  },
}, {
  name: "errors and their traces",
  async run({ Logo }) {
    await using logo = new Logo();
    const options: Parley.RunOptions = { file: "a.lg" };
    await logo.run("to inner :x\nprint frist :x\nend\nto outer\ninner 1\nprint 2\nend", options);
    const sources = ["outer", "\nprint first []", "print [a", "to it\nprint 1", 'throw "away'];
    return await outcomesOf(sources.map((source) => () => logo.run(source, { file: "b.lg" })));
  },
}, {
  name: "host procedures",
  async run({ Logo, LogoError }) {
    await using logo = new Logo();
    const all: Parley.HostProcedure = (...inputs) => Promise.resolve(inputs);
    const options: Parley.DefineOptions = { inputs: 1, minInputs: 0, maxInputs: 2 };
    logo.define("all", all, options);
    logo.define("inside", () => logo.evaluate(":local"));
    logo.define("broken", () => Promise.reject(new Error("broke")));
    logo.define("picky", () => Promise.reject(new LogoError(7, "no")));
    logo.define("map", () => "mine");
    await logo.run("to outer :local\noutput inside\nend");
    const sources = ["all 1", "(all)", "(all 1 2 3)", "outer 5", "broken", "picky", "map"];
    return await outcomesOf([
      ...sources.map((source) => () => logo.evaluate(source)),
      ...["print", "two words", "3"].map((name) => () => logo.define(name, all)),
    ]);
  },
}, {
  name: "streams",
  async run({ Logo }) {
    const bytes: number[] = [];
    const output = new WritableStream<Uint8Array>({ write: (chunk) => void bytes.push(...chunk) });
    const options: Parley.LogoOptions = { input: new Blob(["é [b]\nc"]).stream(), output };
    await using logo = new Logo(options);
    await logo.run('show rl show rc show eofp openwrite "/dev/stderr setwrite "/dev/stderr pr 1');
    return bytes;
  },
}, {
  name: "files in memory, before and after closing",
  async run({ Logo }) {
    const logo = new Logo({ files: { "a.lg": 'make "x 1', "in/b": new Uint8Array([255]) } });
    logo.writeFile("auto.lg", "to auto\noutput 2\nend");
    await logo.run('load "a.lg make "y auto save "c.lg openwrite "d setwrite "d type "é');
    await logo.close();
    return await outcomesOf([
      () => logo.listFiles(),
      ...["c.lg", "d", "none"].map((name) => () => logo.readTextFile(name)),
      () => [...logo.readFile("in/b") ?? []],
      () => logo.run(""),
    ]);
  },
}, {
  name: "limits, signals and permissions",
  async run({ Logo }) {
    const limits: Partial<Parley.Limits> = { depth: 99, listLength: 99, wordLength: 99 };
    const permissions: Parley.Permissions = { read: ["/none"], write: false, run: false };
    await using logo = new Logo({ limits, permissions });
    await logo.run("to deep\noutput 1 + deep\nend");
    const sources = ["deep", "iseq 1 999", "form 1 999 0", "shell [true]", 'openwrite "a'];
    const codeOf = (call: Promise<unknown>): unknown => call.catch((e) => e.code ?? e.name);
    return await outcomesOf([
      ...sources.map((source) => () => codeOf(logo.evaluate(source))),
      () => codeOf(logo.run('forever [catch "error [forever []]]', { maxSteps: 999 })),
      () => logo.run("forever []", { signal: AbortSignal.timeout(1) }),
      () => logo.call("sum", 1, 2, { maxSteps: 99 }),
      () => logo.listFiles(),
      () => new Logo({ limits: { depth: 0 } }),
    ]);
  },
}, {
  name: "calls that overlap",
  async run({ Logo }) {
    let output = "";
    await using logo = new Logo({ output: (text) => output += text });
    await Promise.all([logo.run("print 1 wait 1 print 2"), logo.run("print 3")]);
    return output;
  },
}, {
  name: "the turtle, its lines, layers and pictures",
  since: "89b3626",
  async run({ Logo }) {
    const layers: Parley.DrawingLayer[] = [];
    await using logo = new Logo({ onDraw: (layer) => layers.push(layer) });
    for (const source of ["fd 350", "setpc 4 rt 30 arc 20 9", "px fd 5 pu"]) await logo.run(source);
    const { x, y, heading, isShown, isPenDown, color, width, mode }: Parley.TurtleState = logo
      .turtle();
    const lines: Parley.DrawnLine[] = logo.lines();
    return [
      [x, y, heading, isShown, isPenDown, color, width, mode],
      lines,
      [...new Set(layers.map(({ blend }) => blend))],
      await logo.svg({ signal: new AbortController().signal }),
      // Its signature, size and depth.
      [...(await logo.png()).subarray(0, 25)],
    ];
  },
}, {
  name: "check",
  since: "89b3626",
  async run({ Logo }) {
    await using logo = new Logo();
    await logo.run("to known :a\nend");
    const findings: Parley.Finding[] = await logo.check("known\nprnit :x\n3", { file: "a.lg" });
    const codes: Parley.FindingCode[] = findings.map(({ code }) => code);
    return [
      codes,
      findings.map(({ file, line, column, severity }) => [file, line, column, severity]),
    ];
  },
}, {
  name: "dialect, env, errorOutput, exitStatus and limits.output",
  since: "89b3626",
  async run({ Logo }) {
    const texts = ["", ""];
    const dialect: Parley.DialectName = "jslogo";
    await using logo = new Logo({
      dialect,
      env: { NAME: "value" },
      limits: { output: 20, memory: 1e8 },
      output: (text) => texts[0] += text,
      errorOutput: (text) => texts[1] += text,
    });
    await logo.run('print 2 ^ 3 openwrite "/dev/stderr setwrite "/dev/stderr print getenv "NAME');
    await logo.run("(bye 3)");
    return [logo.exitStatus, await logo.run("forever [print 1]").catch((e) => e.code), texts];
  },
}];
