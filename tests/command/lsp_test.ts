/** `logo --lsp`, over its standard streams. */
import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { join } from "@std/path";
import fc from "fast-check";
import { text } from "../support/arbitraries.ts";
import { Folder, LOGO, ROOT } from "../support/command.ts";
import { Editor } from "../support/editor.ts";

const where = ({ range: { start, end } }) => `${start.line}:${start.character}-${end.character}`;
const places = (locations) =>
  locations.map((one) => `${one.uri.split("/").pop()} ${where(one)}`).sort();

const PROGRAM = [
  "to square :size",
  "; Draws a *square*.",
  "repeat 4 [fd :size rt 90]",
  "end",
  'print "🐢 square 10 foreach [1] "square',
  'make "words [square]',
].join("\r\n");

Deno.test("lsp: findings follow the typing, with emoji and CRLF", async () => {
  using folder = new Folder();
  await using editor = await Editor.start(folder, ["--stdio"]);
  await editor.open("a.lg", 'fd 1\r\nprint "🐢🐢 rihgt 90\r\n');
  const [diagnostic, ...others] = await editor.diagnostics("a.lg");
  assertEquals([where(diagnostic), diagnostic.severity, others], ["1:12-17", 1, []]);
  assertMatch(diagnostic.message, /^I don't know how {2}to rihgt\n/);
  await editor.notify("textDocument/didChange", {
    textDocument: { uri: editor.uri("a.lg"), version: 2 },
    contentChanges: [{ range: diagnostic.range, text: "right" }],
  });
  assertEquals(await editor.diagnostics("a.lg", 2), []);
});

Deno.test("lsp: hover, definition, references, outline and colours", async () => {
  using folder = new Folder();
  const capabilities = { textDocument: { hover: { contentFormat: ["markdown", "plaintext"] } } };
  await using editor = await Editor.start(folder, [], { capabilities });
  await editor.open("a.lg", PROGRAM);
  const hover = async (...at) => (await editor.ask("hover", "a.lg", ...at))?.contents.value;
  assertEquals(await hover(4, 12), "```logo\nsquare :size\n```\n\nDraws a \\*square\\*.");
  assertMatch(await hover(2, 11), /FORWARD steps\nFD steps\n```\n\nMoves/);
  assertEquals(await hover(5, 15), undefined);
  assertEquals(places(await editor.ask("definition", "a.lg", 4, 10)), ["a.lg 0:3-9"]);
  assertEquals(places(await editor.ask("definition", "a.lg", 2, 15)), ["a.lg 0:10-15"]);
  const context = { includeDeclaration: false };
  assertEquals(places(await editor.ask("references", "a.lg", 0, 4, { context })), [
    "a.lg 4:10-16",
    "a.lg 4:32-39",
  ]);
  const symbols = await editor.ask("documentSymbol", "a.lg");
  assertEquals(symbols.map(({ name, range }) => [name, range.start.line, range.end.line]), [
    ["square", 0, 3],
    [":words", 5, 5],
  ]);

  const { data } = await editor.ask("semanticTokens/full", "a.lg");
  const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
  const colored = [];
  for (let index = 0, line = 0, column = 0; index < data.length; index += 5) {
    line += data[index];
    column = data[index + 1] + (data[index] === 0 ? column : 0);
    const word = PROGRAM.split("\r\n")[line].slice(column, column + data[index + 2]);
    colored.push(`${word}=${tokenTypes[data[index + 3]]}`);
  }
  assertEquals(
    colored.join(" "),
    "to=keyword square=function :size=parameter ; Draws a *square*.=comment repeat=keyword " +
      "4=number fd=function :size=parameter rt=function 90=number end=keyword print=function " +
      '"🐢=string square=function 10=number foreach=keyword 1=number "square=function ' +
      'make=function "words=variable square=string',
  );
});

Deno.test("lsp: a half-typed file gets completions and signatures", async () => {
  using folder = new Folder();
  await using editor = await Editor.start(folder);
  const lines = ["to draw.box :width :height", "repeat 2 [setxy (sum 1 :wi", "to other", "draw.b"];
  await editor.open("untitled:1", lines.join("\n"));
  const complete = async (line) =>
    (await editor.ask("completion", "untitled:1", line, lines[line].length))
      .sort((a, b) => a.sortText < b.sortText ? -1 : 1);
  const [variables, procedures] = [await complete(1), await complete(3)];
  assertEquals(variables.slice(0, 2).map(({ label }) => label), ["height", "width"]);
  assertEquals(where(variables[0].textEdit), "1:24-26");
  assertEquals([procedures[0].detail, where(procedures[0].textEdit)], [
    "draw.box :width :height",
    "3:0-6",
  ]);
  assert(procedures.some(({ label }) => label === "forward"));

  for (
    const [typed, expected] of [
      ["setxy ", "setxy <x> y"],
      ["setxy 1 + 2 ", "setxy x <y>"],
      ["setxy (1 + ", "setxy <x> y"],
      ["repeat 4 [fd 1 box 2 1", "box :w <:h>"],
      ["repeat 4 [\n  box first ", "first <thing>"],
      ["repeat 4 [fd 1 ", "repeat count <instructions>"],
      ["print [box ", "print <things>"],
      ["(list 1 2 ", "list things things <things>"],
      ["fd 1 ", undefined],
      ["fd\n", undefined],
    ]
  ) {
    const source = `to box :w :h\nend\n${typed}`.split("\n");
    await editor.open("b.lg", source.join("\n"));
    const help = await editor.ask("signatureHelp", "b.lg", source.length - 1, source.at(-1).length);
    const { label, parameters } = help?.signatures[0] ?? {};
    const [start, end] = parameters?.[help.activeParameter].label ?? [];
    assertEquals(
      label && `${label.slice(0, start)}<${label.slice(start, end)}>${label.slice(end)}`,
      expected,
      typed,
    );
  }
});

Deno.test("lsp: rename reaches the files that load this one, and owns up to data", async () => {
  using folder = new Folder({
    "main.lg": 'load "shapes.lg\nSQUARE 1 square10\nto from.main\nend',
    "unrelated.lg": "; no shapes here\nto square\nend\nsquare",
    "shapes.lg": "",
  });
  await using editor = await Editor.start(folder);
  await editor.open("shapes.lg", `${PROGRAM}\r\nfrom.main`);
  assertEquals(await editor.diagnostics("shapes.lg"), []);
  const rename = (newName, line = 0, at = 4) =>
    editor.ask("rename", "shapes.lg", line, at, { newName });
  const edits = Object.entries((await rename("box")).changes)
    .flatMap(([uri, edits]) => edits.map(({ range }) => ({ uri, range })));
  assertEquals(places(edits), [
    "main.lg 1:0-6",
    "main.lg 1:9-15",
    "shapes.lg 0:3-9",
    "shapes.lg 4:10-16",
    "shapes.lg 4:33-39",
  ]);
  assertMatch((await editor.next("window/showMessage")).message, /in data.*shapes.lg:6\.$/);
  await assertRejects(() => rename("fd"), Error, "fd is a primitive");
  await assertRejects(() => rename("from.main"), Error, "already uses from.main");
  await assertRejects(() => rename("foreach"), Error, "already uses foreach");
  for (const name of ["a b", "a+b", "12", ":a", ""]) {
    await assertRejects(() => rename(name), Error, "cannot be the name");
  }
  await assertRejects(() => rename("go", 2, 11), Error, "does not define fd");
});

Deno.test("lsp: a loaded file is read from the editor while it is open", async () => {
  using folder = new Folder({ "lib.lg": "to helper\nend" });
  await using editor = await Editor.start(folder);
  await editor.open("main.lg", 'load "lib.lg\nhelper');
  assertEquals(places(await editor.ask("definition", "main.lg", 1, 0)), ["lib.lg 0:3-9"]);
  await editor.open("lib.lg", "to helper :n\nend");
  const isMain = ({ uri, diagnostics }) => uri === editor.uri("main.lg") && diagnostics.length > 0;
  const { diagnostics } = await editor.next("textDocument/publishDiagnostics", isMain);
  assertEquals(diagnostics.map(({ code }) => code), ["input-count"]);
});

Deno.test("lsp: it honours --dialect and the sandbox, and ends with its input", async () => {
  using folder = new Folder({ "lib.lg": "" });
  const editor = await Editor.start(folder, ["--dialect", "jslogo", "--sandbox"]);
  await editor.open("a.lg", 'repeat 2\n[ fd 2 ^ 3 ] load "lib.lg');
  assertEquals((await editor.diagnostics("a.lg")).map(({ code }) => code), ["not-checked"]);
  assertEquals(await editor.close(), [1, ""]);
});

Deno.test("lsp: it answers only between initialize and shutdown", async () => {
  using folder = new Folder();
  const editor = new Editor(folder);
  const codeOf = (request) => request.then(() => "answered", ({ code }) => code);
  const hover = (name) => editor.ask("hover", name, 0, 0);
  await editor.open("early.lg", "fd 1");
  assertEquals(await codeOf(hover("early.lg")), -32002);
  assertEquals(await codeOf(editor.request("shutdown")), -32002);
  await editor.initialize();
  assertEquals(await hover("early.lg"), null);
  assertEquals(await codeOf(editor.initialize()), -32600);
  await editor.open("a.lg", "fd 1");
  // Nothing is waited for, so the first two are still owed their answers at the exit.
  const last = [hover("a.lg"), editor.request("shutdown"), hover("a.lg")].map(codeOf);
  await editor.notify("exit");
  assertEquals(await editor.close(), [0, ""]);
  assertEquals(await Promise.all(last), ["answered", "answered", -32600]);
});

Deno.test("lsp: it outlives a watch that it cannot keep, and not an editor that it can see", async () => {
  using folder = new Folder();
  const child = folder.spawn(LOGO);
  const start = (processId, ...args) =>
    Editor.start(folder, [...args, `--clientProcessId=${processId}`], { processId });
  await using sandboxed = await start(Deno.pid, "--sandbox");
  const watching = await start(child.pid, "--stdio");
  await child.stdin.close();
  await child.output();
  assertEquals((await watching.status).code, 1);
  await watching.close();
  // Its own first look would have come before the other server's.
  await sandboxed.open("a.lg", "fd");
  assertEquals((await sandboxed.diagnostics("a.lg")).length, 1);
});

Deno.test("lsp: each kind of help is Markdown only if the editor offers that", async () => {
  using folder = new Folder();
  const documentationFormat = ["markdown"];
  for (
    const [textDocument, expected] of [
      [undefined, ["plaintext", "plaintext", "plaintext"]],
      [{
        hover: { contentFormat: ["plaintext", "markdown"] },
        completion: { completionItem: { documentationFormat } },
        signatureHelp: { signatureInformation: { documentationFormat } },
      }, ["plaintext", "markdown", "markdown"]],
    ]
  ) {
    await using editor = await Editor.start(folder, [], { capabilities: { textDocument } });
    await editor.open("a.lg", "fd 1");
    const helps = [
      (await editor.ask("hover", "a.lg", 0, 0)).contents,
      (await editor.ask("completion", "a.lg", 0, 1)).find(({ label }) => label === "fd")
        .documentation,
      (await editor.ask("signatureHelp", "a.lg", 0, 3)).signatures[0].documentation,
    ];
    assertEquals(helps.map(({ kind }) => kind), expected);
    for (const { kind, value } of helps) assertEquals(value.includes("```"), kind === "markdown");
  }
});

Deno.test("lsp: any text gets answers at any position", async () => {
  using folder = new Folder();
  await using editor = await Editor.start(folder);
  const piece = fc.oneof(
    text(),
    fc.constantFrom("\nto f :a\n", "\nend\n", " f ", "repeat 2 [", " :a "),
  );
  const cases = fc.tuple(fc.array(piece), fc.nat(3), fc.nat(12));
  for (const [pieces, line, character] of fc.sample(cases, { seed: 1, numRuns: 40 })) {
    await editor.open("a.lg", pieces.join(""));
    const ask = (method) => editor.ask(method, "a.lg", line, character, { context: {} });
    await Promise.all(["hover", "signatureHelp", "documentSymbol"].map(ask));
    for (const method of ["definition", "references", "completion"]) {
      assert(Array.isArray(await ask(method)));
    }
    assert((await ask("semanticTokens/full")).data.every((number) => number >= 0));
  }
});

function hasNeovim() {
  try {
    return new Deno.Command("nvim", { args: ["--version"] }).outputSync().success;
  } catch {
    return false;
  }
}

Deno.test(
  "lsp: Neovim works with the set-up in docs/checking.md",
  { ignore: !hasNeovim() },
  async () => {
    const page = Deno.readTextFileSync(join(ROOT, "docs", "checking.md"));
    const command = LOGO.map((word) => JSON.stringify(word)).join(", ");
    using folder = new Folder({
      "a.lgo": 'to square\r\nend\r\nprint "🐢 square sqaure\r\n',
      "init.lua": /```lua\r?\n([^`]*)/.exec(page)[1].replace(
        '{ "logo", "--lsp" }',
        `{ ${command}, "--lsp" }`,
      ),
      "steps.lua": `
      local function await(test) assert(vim.wait(120000, test, 20)) end
      await(function() return #vim.diagnostic.get(0) == 1 end)
      local found = vim.diagnostic.get(0)[1]
      vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.lnum, found.end_col, { "square" })
      await(function() return #vim.diagnostic.get(0) == 0 end)
      vim.api.nvim_win_set_cursor(0, { 3, found.col })
      vim.lsp.buf.rename("box")
      await(function() return vim.fn.getline(1) == "to box" end)
      vim.cmd("write")`,
    });
    const args = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "a.lgo"];
    const { stderr } = await folder.run([
      "nvim",
      ...args,
      "-c",
      "luafile steps.lua",
      "-c",
      "quit!",
    ]);
    assertEquals(folder.read("a.lgo"), 'to box\r\nend\r\nprint "🐢 box box\r\n', stderr);
  },
);

for (
  const [flags, text, renamed] of [
    [["--dialect", "fmslogo"], 'pr "a\\n\\nb sq', 'pr "a\\n\\nb box'],
    [["--dialect", "jslogo"], "(invoke 'sq 1)", "(invoke 'box 1)"],
    [[], 's~\nq po "|sq|', 'box po "box'],
  ]
) {
  Deno.test(`lsp: rename changes just the name in ${JSON.stringify(text)}`, async () => {
    using folder = new Folder({});
    await using editor = await Editor.start(folder, flags);
    const source = `to sq [:n 1]\nend\n${text}`;
    await editor.open("a.lg", source);
    const { changes } = await editor.ask("rename", "a.lg", 0, 4, { newName: "box" });
    const lines = source.split("\n");
    const offset = ({ line, character }) =>
      lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
    const edits = Object.values(changes)[0].map(({ range }) =>
      [range.start, range.end].map(offset)
    );
    const result = edits.sort(([a], [b]) => b - a)
      .reduce((text, [start, end]) => `${text.slice(0, start)}box${text.slice(end)}`, source);
    assertEquals(result, `to box [:n 1]\nend\n${renamed}`);
  });
}
