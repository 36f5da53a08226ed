/** The examples: in examples/, in JSDoc, and in the docs. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { walkSync } from "@std/fs";
import { dirname, join, toFileUrl } from "@std/path";
import { Folder, LOGO, ok, ROOT, shellQuoted, unixTest } from "../support/command.ts";

const example = (name) => join(ROOT, "examples", name);

Deno.test("wc.lg counts what is piped to it", async () => {
  using folder = new Folder();
  const { stdout } = await folder.logo([example("wc.lg")], {
    stdin: "The [cat], the |é\n\n\tTHE cat",
  });
  assertEquals(stdout, "3 lines, 6 words, 28 characters\n     3 the\n     2 cat\n     1 é\n");
});

Deno.test("addresses.lg changes its file in place", async () => {
  using folder = new Folder();
  let output = "";
  for (
    const words of [
      "add Ada 1 Old St",
      "add Bö [2",
      "add ada 3 New St",
      "remove Cy",
      "list",
      "find NEW",
    ]
  ) {
    output += (await folder.logo([example("addresses.lg"), "-", ...words.split(" ")])).stdout;
  }
  assertEquals(output, "Cy is not in the book.\nBö [2\nada 3 New St\nada 3 New St\n");
  assertEquals(folder.read("addresses.txt"), "- Ada 1 Old St\n+ Bö [2\n+ ada 3 New St\n");
});

Deno.test("totals.lg adds up a column of CSV, and fails with a message and a status", async () => {
  using folder = new Folder();
  const run = (stdin, ...words) => folder.logo([example("totals.lg"), "-", ...words], { stdin });
  const orders =
    'town,note,sum\r\nOslo,"two\r\nlines",2.5\r\n"Bonn, D",,4\r\n\r\noslo,"""",3\r\nÅs,,4\r\n';
  assertEquals(await run(orders, "town", "sum"), ok("5.5\tOslo\n4\tBonn, D\n4\tÅs\n"));
  assertEquals(await run(orders, "town"), ok("2\tOslo\n1\tBonn, D\n1\tÅs\n"));
  assertEquals(await run(orders, "city"), {
    stdout: "",
    stderr:
      `totals: I can't read the CSV: line 1: there is no column "city" among "town", "note", "sum"\n`,
    code: 1,
  });
  assertEquals((await run(orders)).code, 2);
  const untidy = "\nSales\nTown; Sum\nÅs ;100,10 €\n;\nA\u030as; -100\n7;+2\n007;1.250\n";
  assertEquals(await run(untidy, "town", "sum"), ok("1250\t007\n2\t7\n0.1\tÅs\n"));
  assertMatch((await run("k;n\na;1.250\n", "k", "n")).stderr, /line 2: .* could be 1250 or 1.25/);
  assertEquals(await run("k;n\na;1.250\n", "k", "n", ","), ok("1250\ta\n"));
});

/** The scripts on the scripting page, by the name in the comment that each starts with. */
function scriptsOnPage() {
  const page = Deno.readTextFileSync(join(ROOT, "docs", "scripting.md"));
  const blocks = page.matchAll(
    /```logo\n((?:#!.*\n)?; (\S+\.lg)[^]*?)```\n(?:\n```text\n([^]*?)```)?/g,
  );
  const found = [...blocks].map(([, script, name, session]) => ({ name, script, session }));
  assertEquals(found.length, page.split("```logo").length - 1);
  return found;
}

unixTest("the sessions on the scripting page are true", async () => {
  const scripts = scriptsOnPage();
  using folder = new Folder(Object.fromEntries(scripts.map(({ name, script }) => [name, script])));
  const sessions = scripts.flatMap(({ session }) => session ?? []);
  assert(sessions.length >= 4);
  for (const session of sessions) {
    let replayed = "";
    for (const [, command, shown] of session.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
      // What `cat` shows is the file that the next command reads.
      if (command.startsWith("cat ")) folder.write(command.slice("cat ".length), shown);
      const script = `logo() { ${shellQuoted(LOGO)} "$@"; }; ${command} 2>&1`;
      replayed += `$ ${command}\n${(await folder.run(["sh", "-c", script])).stdout}`;
    }
    assertEquals(replayed, session);
  }
});

Deno.test("the other scripts on the scripting page do what it says", async () => {
  using folder = new Folder({ "d/a b.txt": "1\n2\n", "d/c.txt": "", "d/e.md": "3" });
  for (const { name, script } of scriptsOnPage()) folder.write(name, script);
  assertEquals(await folder.logo(["lines.lg", "-", "d"]), ok("2 a b.txt\n0 c.txt\n"));
  assertEquals((await folder.logo(["lines.lg"])).code, 1);
  assertEquals(await folder.logo(["copy.lg"], { stdin: "é\r\n\x1a" }), ok("é\r\n\x1a"));
});

Deno.test("garden.lg draws the README's picture", async () => {
  using folder = new Folder();
  await folder.logo(["--picture", "garden.png", example("garden.lg")]);
  assert(
    `${folder.bytes("garden.png")}` === `${Deno.readFileSync(join(ROOT, "docs", "garden.png"))}`,
  );
});

Deno.test("grade.ts survives its submissions", async () => {
  using folder = new Folder();
  const files = ["correct", "no_stop_rule", "uses_shell"].map((name) =>
    example(`submissions/${name}.lg`)
  );
  const { stdout } = await folder.run([
    Deno.execPath(),
    "run",
    `--allow-read=${example("")}`,
    example("grade.ts"),
    ...files,
  ]);
  assertMatch(stdout, /correct.lg: 4 of 4\n.*stack overflow \(line 2\)\n.*--allow-run/);
});

Deno.test("every TypeScript example in JSDoc and in the docs type-checks and runs", async () => {
  using folder = new Folder();
  const modules = [];
  for (
    const { path } of walkSync(ROOT, { exts: [".ts", ".md"], skip: [/[\\/](tests|dist|\.git)$/] })
  ) {
    for (const [, block] of Deno.readTextFileSync(path).matchAll(/```ts\n([^]*?)```/g)) {
      const code = block.replace(/^ \* ?/gm, "").replace(
        /"\.[./]*\/(parley\/)?mod\.ts"/,
        `"${toFileUrl(join(ROOT, "mod.ts"))}"`,
      );
      modules.push(`./${modules.length}.ts`);
      folder.write(modules.at(-1), code);
    }
  }
  assert(modules.length >= 12);
  folder.write("all.ts", modules.map((module) => `await import("${module}");`).join("\n"));
  const { code, stderr } = await folder.run([
    Deno.execPath(),
    "run",
    "-q",
    `--config=${join(ROOT, "deno.json")}`,
    "--check",
    "--allow-read",
    "all.ts",
  ]);
  assertEquals([stderr, code], ["", 0]);
});

Deno.test("every export is documented", async () => {
  using folder = new Folder();
  const { code, stderr } = await folder.run([
    Deno.execPath(),
    "doc",
    "--lint",
    join(ROOT, "mod.ts"),
  ]);
  assertEquals(code, 0, stderr);
});

function anchorsOf(file) {
  return Array.from(
    Deno.readTextFileSync(file).matchAll(/^#+ (.*)/gm),
    ([, heading]) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
  );
}

Deno.test("links between the docs lead somewhere", () => {
  for (const { path } of walkSync(ROOT, { exts: [".md"], skip: [/[\\/](dist|\.git)$/] })) {
    const links = Deno.readTextFileSync(path).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g);
    for (const [link, target, anchor] of links) {
      const file = target === "" ? path : join(dirname(path), target);
      Deno.statSync(file);
      if (anchor !== undefined) assert(anchorsOf(file).includes(anchor), `${path}: ${link}`);
    }
  }
});
