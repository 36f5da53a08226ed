/**
 * What the library must do in every runtime. It is plain JavaScript that imports nothing, so that
 * Deno, Node and a browser can each run it. A scenario is its result, and the code that gets there.
 */

const reasonOf = (promise) => promise.then(() => "no failure", (reason) => reason);
const later = (action) => new Promise((resolve) => setTimeout(() => resolve(action()), 5));
const quiet = { output() {} };

export const SCENARIOS = {
  "files are in memory, and text is Unicode": [
    ["[café € 🐢]\n", ["in.txt", "old.txt", "out.txt"], "€\n"],
    async (Logo) => {
      let printed = "";
      const files = { "in.txt": "café € 🐢", "old.txt": Uint8Array.of(0x80, 10) };
      const logo = new Logo({ files, output: (text) => printed += text });
      await logo.run(`openread "in.txt setread "in.txt show readlist
        openread "old.txt setread "old.txt openwrite "out.txt setwrite "out.txt print readword`);
      await logo.close();
      return [printed, logo.listFiles(), logo.readTextFile("out.txt")];
    },
  ],

  "tables are Maps, and JSON, patterns and zones work": [
    [[["b", "12"], ["B", [12, true]]], '{"7":{"a":[]}}\n', ["a1", 1], "1970-01-01T09:00:00+09:00"],
    async (Logo) => {
      let printed = "";
      const logo = new Logo({
        input: '{"b":"12","B":[12,true]}',
        output: (text) => printed += text,
      });
      await logo.call("print.json", new Map([["7", new Map([["a", []]])]]));
      return [
        [...await logo.evaluate("read.json")],
        printed,
        await logo.call("regex.match", "a(\\d)", "ba1"),
        await logo.call("format.date", 0, "Asia/Tokyo"),
      ];
    },
  ],

  "an error has its number, line and hint": [
    [true, 13, 2, "Did you mean print?"],
    async (Logo, LogoError) => {
      const error = await reasonOf(new Logo(quiet).run("print 1\npirnt 2"));
      return [error instanceof LogoError, error.code, error.trace[0].line, error.hints[0]];
    },
  ],

  "each limit holds": [
    [16, 2, 1, 1, 16],
    async (Logo) => {
      const codeOf = async (source, limits, options) =>
        (await reasonOf(new Logo({ ...quiet, limits }).run(source, options))).code;
      return [
        await codeOf("forever []", {}, { maxSteps: 10_000 }),
        await codeOf("to f\nf print 1\nend\nf", { depth: 1000 }),
        await codeOf("ignore iseq 1 2000", { listLength: 1000 }),
        await codeOf('make "all [] forever [push "all iseq 1 1000]', { memory: 20e6 }),
        await codeOf('forever [catch "error [print "again]]', { output: 1000 }),
      ];
    },
  ],

  "a signal stops a loop, a wait and a read, and the interpreter goes on": [
    ["forever []", "wait 1e6", "ignore readlist", 3],
    async (Logo) => {
      const logo = new Logo({ input: new ReadableStream() });
      const results = [];
      for (const source of ["forever []", "wait 1e6", "ignore readlist"]) {
        const stop = new AbortController();
        later(() => stop.abort(source));
        results.push(await reasonOf(logo.run(source, { signal: stop.signal })));
      }
      return [...results, await logo.evaluate("1 + 2")];
    },
  ],

  "a host procedure can wait, and then call back into Logo": [
    6,
    async (Logo) => {
      const logo = new Logo();
      logo.define("below", (n) => later(() => logo.call("total", n - 1)));
      return await logo.evaluate("to total :n\nif :n = 0 [op 0]\nop :n + below :n\nend\ntotal 3");
    },
  ],

  "streams carry input, output and errors": [
    ["[a b]\n", "oops\n"],
    async (Logo) => {
      const texts = ["", ""];
      const [output, errorOutput] = [0, 1].map((index) =>
        new WritableStream({
          write: (bytes) => later(() => texts[index] += new TextDecoder().decode(bytes)),
        })
      );
      const logo = new Logo({ input: new Blob(["a b\n"]).stream(), output, errorOutput });
      await logo.run('show readlist openwrite "/dev/stderr setwrite "/dev/stderr print "oops');
      return texts;
    },
  ],

  "GETENV sees the embedder's variables alone, and the embedder sees BYE's status": [
    [["Ada", [], []], 3],
    async (Logo) => {
      const logo = new Logo({ env: { PUPIL: "Ada" } });
      const values = await logo.evaluate('map "getenv [PUPIL PATH constructor]');
      await logo.run("(bye 3)");
      return [values, logo.exitStatus];
    },
  ],

  "a dialect and the checker load when they are needed": [
    [true, ["unknown-procedure"]],
    async (Logo) => {
      const svg = await new Logo({ dialect: "fmslogo" }).svg();
      const logo = new Logo();
      logo.define("known", () => {});
      const findings = await logo.check("known\nunknown");
      return [svg.includes('width="1000"'), findings.map(({ code }) => code)];
    },
  ],

  "the drawing comes as data, layers, SVG and PNG": [
    [[0, 50, 90], 1, "copy", true, "PNG", true],
    async (Logo) => {
      const layers = [];
      const logo = new Logo({ onDraw: (layer) => layers.push(layer) });
      await logo.run("forward 50 right 90");
      const unlabelled = await logo.png();
      await logo.run('label "|<b>|');
      const { x, y, heading } = logo.turtle();
      const png = await logo.png();
      return [
        [x, y, heading],
        logo.lines().length,
        layers[0].blend,
        (await logo.svg()).includes(">&lt;b&gt;</text>"),
        new TextDecoder().decode(png.subarray(1, 4)),
        png.length > unlabelled.length,
      ];
    },
  ],
};

/** Gives what a conformance case prints. */
export async function printedBy(Logo, { program, stdin }, options) {
  let printed = "";
  const output = (text) => printed += text;
  const logo = new Logo({ input: stdin, output, errorOutput() {}, ...options });
  await logo.run(program, { file: "main.lg" }).catch((error) => printed += `UNCAUGHT: ${error}\n`);
  await logo.close();
  return printed;
}
