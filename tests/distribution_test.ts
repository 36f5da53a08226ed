/** Parley as it is installed and imported, away from this checkout and its import map. */
import { assertEquals, assertMatch } from "@std/assert";
import { copySync } from "@std/fs";
import { join } from "@std/path";
import { EXECUTABLE, Folder, ROOT } from "./support/command.ts";

Deno.test("the command and the library work without deno.json's imports", async () => {
  using folder = new Folder({
    "app/deno.json": "{}",
    "app/app.ts":
      'import { Logo } from "../parley/mod.ts";\nawait new Logo().run("pirnt").catch((e) => console.log(e.hints[0]));',
  });
  for (const name of ["deno.json", "main.ts", "mod.ts", "lib", "primitives", "terminal"]) {
    folder.write("parley/.keep", "");
    copySync(join(ROOT, name), folder.at(`parley/${name}`));
  }
  const run = async (...args) =>
    (await folder.run([Deno.execPath(), "run", "-q", "--cached-only", ...args])).stdout;
  assertEquals(await run("app/app.ts"), "Did you mean print?\n");
  assertEquals(await run("--no-config", "parley/main.ts", "-e", "print 1"), "1\n");
});

Deno.test(
  "the executable needs no environment and no file beside it",
  { ignore: !EXECUTABLE },
  async () => {
    using folder = new Folder();
    Deno.copyFileSync(EXECUTABLE, folder.at("logo"));
    const program = 'show shell [echo hi] label "x pngpict "a.png pirnt';
    const { stdout, stderr } = await folder.run(["/usr/bin/env", "-i", "./logo", "-e", program]);
    assertEquals([stdout, folder.list()], ["[[hi]]\n", ["a.png", "logo"]]);
    assertMatch(stderr, /Did you mean print/);
  },
);
