/** The library, as the tarball from `npm pack` gives it to Node, TypeScript, a bundler and Deno. */
import { assertEquals, assertMatch } from "@std/assert";
import { toFileUrl } from "@std/path";
import { Pty } from "../support/pty.ts";
import { SCENARIOS } from "../support/scenarios.js";
import { CASES, lastingFolder, launchBrowser, pack, succeed } from "./support.ts";

const source = (path) => Deno.readTextFileSync(new URL(path, import.meta.url));
const EXPECTED = Object.entries(SCENARIOS).map(([name, [result]]) => [name, result]);

const app = lastingFolder({
  "package.json": '{ "type": "module" }',
  "scenarios.js": source("../support/scenarios.js"),
  "in_node.js": source("./in_node.js"),
  "cases.json": JSON.stringify(CASES),
});
await succeed(app.path, "npm", "install", await pack(app), "typescript@5.9.3", "esbuild@0.25.5");

const node = (code) => app.run(["node", "--input-type=module", "-e", code]);
const IMPORT = 'import { Logo } from "@parley/logo";';

const inNode = await app.run(["node", "in_node.js"]);
assertEquals(inNode.code, 0, inNode.stderr);
const results = JSON.parse(app.read("results.json"));
for (const [name, expected] of [...EXPECTED, ...CASES.map((one) => [one.title, one.stdout])]) {
  Deno.test(`in Node, ${name}`, () => assertEquals(results[name], expected));
}

Deno.test("in Node, the process's terminal has the prompt, follows a resize, and is restored", async () => {
  app.write("prompt.js", `${IMPORT} await new Logo({ terminal: "inherit" }).prompt();`);
  await using pty = new Pty(`node '${app.at("prompt.js")}'; echo status $?; stty -a`);
  await pty.prompted();
  pty.type("hidecursor print readkey forever []\r\x1b[A");
  await pty.shows(/^up$/m);
  pty.type("\x03");
  await pty.shows("Stopping...");
  pty.resize(70, 20);
  await pty.enter("wait 10 show terminal.size");
  await pty.shows("[70 20]");
  pty.type("bye\r");
  await pty.shows(/status 0[^]* icanon /);
});

Deno.test("in Node, the standard streams are the default, and a closed pipe is no error", async () => {
  const program = 'print 1 openwrite "/dev/stderr setwrite "/dev/stderr print 2';
  assertEquals(await node(`${IMPORT} await new Logo().run('${program}'); console.log(3)`), {
    stdout: "1\n3\n",
    stderr: "2\n",
    code: 0,
  });
  app.write(
    "endless.js",
    `${IMPORT} await new Logo().run("forever [print 1]"); console.error("on")`,
  );
  const { stdout, stderr } = await app.run(["sh", "-c", "node endless.js | head -1"]);
  assertEquals([stdout, stderr], ["1\n", "on\n"]);
});

Deno.test("in Node, a program is given input and a folder, and its errors are captured", async () => {
  const program = `show map "count (run.program [sh -c |cat; seq 99999 >&2|] iseq 1 99999 [] "true)
    show (run.program [pwd] iseq 1 99999 "/)
    catch "error [ignore (run.program [pwd] [] "none)] print item 2 error`;
  const logo = "new Logo({ permissions: { run: true } })";
  assertEquals(await node(`${IMPORT} await ${logo}.run(${JSON.stringify(program)})`), {
    stdout: "[99999 99999]\n[/]\nI can't run pwd: There is no folder none to run it in\n",
    stderr: "",
    code: 0,
  });
});

Deno.test("in Node, the disk and programs are confined, and a signal ends a child", async () => {
  app.write("open/a", "");
  Deno.symlinkSync(app.at("package.json"), app.at("open/link"));
  const { stdout, stderr } = await node(`${IMPORT}
    const show = (call) => call.then(console.log, (error) => console.log(error.message));
    const reader = new Logo({ permissions: { read: ["open"] } });
    for (const text of ['filep "open/a', 'openread "open/link', 'openwrite "open/a', "shell [true]"]) {
      await show(reader.evaluate(text));
    }
    const runner = new Logo({ permissions: { run: true }, env: { PUPIL: "Ada" } });
    await show(runner.evaluate("first first shell [echo $PUPIL]"));
    await show(runner.evaluate("shell [sleep 1000 && true]", { signal: AbortSignal.timeout(200) }));`);
  assertMatch(
    stdout,
    /^true\n.*--allow-read\)\n.*--allow-write\)\n.*--allow-run\)\nAda\n.*timeout\n$/,
  );
  assertEquals(stderr, "");
});

Deno.test("in Node, many calls can share a signal without a warning", async () => {
  const { stderr, code } = await node(`${IMPORT}
    const [logo, { signal }] = [new Logo(), new AbortController()];
    await Promise.all(Array.from({ length: 50 }, () => logo.run("wait 0", { signal })));`);
  assertEquals([stderr, code], ["", 0]);
});

Deno.test("the types pass a strict check, and catch a mistake", async () => {
  app.write(
    "typed.ts",
    `import { type DrawnLine, Logo, LogoError } from "@parley/logo";
    await using logo = new Logo({ limits: { output: 1 }, onDraw: ({ svg }) => svg.length });
    export const line: DrawnLine = logo.lines()[0];
    export const blob: Blob = new Blob([await logo.png()]);
    export const code: number = new LogoError(1, "a").code;
    // @ts-expect-error
    await logo.run(1);
    // @ts-expect-error
    new Logo({ permissions: { read: 1 } });`,
  );
  const options = ["--strict", "--noEmit", "--target", "es2022", "--module", "nodenext"];
  await succeed(app.path, "npx", "tsc", ...options, "typed.ts");
});

Deno.test("the package has the licences of what is built into it", () => {
  const licenses = app.read("node_modules/@parley/logo/dist/library/LICENSES.txt");
  assertMatch(licenses, /Bitstream Vera[^]*resvg[^]*Mozilla Public License/);
});

Deno.test("Deno runs the package too, with no permissions", async () => {
  app.write(
    "in_deno.js",
    `${IMPORT} const logo = new Logo(); await logo.run('print 1 label "a');
    console.log((await logo.png())[1]);`,
  );
  assertEquals(await succeed(app.path, Deno.execPath(), "run", "in_deno.js"), "1\n80\n");
});

/** Runs code with the exports of a bundle, on a page whose policy allows these sources of script. */
async function inBrowser(allowed, code, input) {
  app.write(
    "page.js",
    `import * as api from "@parley/logo"; import * as tests from "./scenarios.js";
    globalThis.result = (${code})({ ...api, ...tests }, ${JSON.stringify(input)});`,
  );
  await succeed(app.path, "npx", "esbuild", "page.js", "--bundle", "--outfile=bundle.js");
  app.write(
    "page.html",
    `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src file: ${allowed}"><script src="bundle.js"></script>`,
  );
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(toFileUrl(app.at("page.html")).href);
    return await page.evaluate("globalThis.result");
  } finally {
    await browser.close();
  }
}

Deno.test("in a browser, every scenario has its result", async () => {
  const results = await inBrowser("'unsafe-eval'", async ({ Logo, LogoError, SCENARIOS }) => {
    const results = [];
    for (const [name, [, run]] of Object.entries(SCENARIOS)) {
      results.push([name, await run(Logo, LogoError)]);
    }
    return results;
  });
  assertEquals(results, EXPECTED);
});

Deno.test("in a browser that forbids making code, the cases that need no system pass", async () => {
  // In memory, a folder is there as soon as a file needs it.
  const cases = CASES.filter(({ name, program }) =>
    !/\b(shell|run\.program|seteditor)\b|\/dev\/(?!std)/i.test(program) &&
    !name.includes("in a missing folder")
  );
  const results = await inBrowser("", async ({ Logo, printedBy }, cases) => {
    const results = {};
    for (const one of cases) results[one.title] = await printedBy(Logo, one, { files: one.files });
    return results;
  }, cases);
  for (const { title, stdout } of cases) assertEquals(results[title], stdout, title);
});

Deno.test("asking for what a browser lacks, or its page forbids, is a clear error", async () => {
  const messages = await inBrowser("", ({ Logo }) => {
    const attempts = [
      () => new Logo({ permissions: { read: true } }),
      () => new Logo().run("print shell [ls]"),
      (logo = new Logo()) => logo.run('label "a').then(() => logo.png()),
    ];
    return Promise.all(attempts.map((one) => Promise.try(one).catch((error) => error.message)));
  });
  assertMatch(messages.join("\n"), /^.*no disk.*\n.*browser cannot run.*\n.*WebAssembly/);
});
