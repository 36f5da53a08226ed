/** The examples: in examples/, in JSDoc, and in the docs. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { walkSync } from "@std/fs";
import { dirname, join, toFileUrl } from "@std/path";
import { Folder, ok, ROOT } from "../support/command.ts";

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
  const stdin =
    'town,note,sum\r\nOslo,"two\r\nlines",2.5\r\n"Bonn, D",,4\r\n\r\noslo,"""",3\r\nÅs,,4\r\n';
  const run = (...words) => folder.logo([example("totals.lg"), "-", ...words], { stdin });
  assertEquals(await run("town", "sum"), ok("5.5\tOslo\n4\tBonn, D\n4\tÅs\n"));
  assertEquals(await run("town"), ok("2\tOslo\n1\tBonn, D\n1\tÅs\n"));
  assertEquals(await run("city"), {
    stdout: "",
    stderr: "totals: no column city among [town note sum]\n",
    code: 2,
  });
  assertEquals((await run("sum", "town")).stderr, "totals: Oslo is not a number\n");
  const spaced = { stdin: "town; sum\nOslo ;1\n;\nOslo; 2\n" };
  assertEquals(
    await folder.logo([example("totals.lg"), "-", "town", "sum"], spaced),
    ok("3\tOslo\n"),
  );
});

Deno.test("the scripts on the scripting page do what it says", async () => {
  const page = Deno.readTextFileSync(join(ROOT, "docs", "scripting.md"));
  const [count, copy] = [...page.matchAll(/```logo\n([^]*?)```/g)].map(([, script]) => script);
  using folder = new Folder({ count, copy, "d/a b.txt": "1\n2\n", "d/c.txt": "", "d/e.md": "3" });
  assertEquals(await folder.logo(["count", "d"]), ok("2 a b.txt\n0 c.txt\n"));
  assertEquals((await folder.logo(["count"])).code, 1);
  assertEquals(await folder.logo(["copy"], { stdin: "é\r\n\x1a" }), ok("é\r\n\x1a"));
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

Deno.test("links between the docs lead somewhere", () => {
  for (const { path } of walkSync(ROOT, { exts: [".md"], skip: [/[\\/](dist|\.git)$/] })) {
    for (const [, target] of Deno.readTextFileSync(path).matchAll(/\]\(([\w./-]+)(#[\w-]+)?\)/g)) {
      Deno.statSync(join(dirname(path), target));
    }
  }
});
