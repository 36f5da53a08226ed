/** Code that has already run sees what changes under it, and lists that are run as data. */
import { assertEquals } from "@std/assert";
import { capture } from "../support/logo.ts";

Deno.test("TRACE and UNTRACE take effect in hot code, however often they are given", async () => {
  await using logo = capture();
  await logo.run(`to inner :n\nmake "x :n\nend\nto outer :n\ninner :n ignore sum :n 1\nend
    to warm\nrepeat 999 [outer 0]\nend
    warm trace "inner trace "inner outer 1 untrace "inner
    warm trace "sum outer 2 untrace "sum
    warm untrace [[] [x]] trace [[] [x y]] trace [[] [x]] untrace [[] [y]] untrace [[] [y]]
    repeat 40 [outer 3] untrace [[] [x]] warm`);
  assertEquals(
    logo.take(),
    "( inner 1 )\ninner stops\n( sum 2 1 )\nsum outputs 3\n" +
      'Make "x 3  in inner\n[make "x :n]\n'.repeat(40),
  );
});

Deno.test("an error in a list of constants that is run as data names its own line", async () => {
  await using logo = capture();
  // The first lists that a program runs are all parsed.
  await logo.run('repeat 200 [run list "ignore repcount]');
  for (const list of ["[\nfirst []]", "[repeat 1 [\nprint :unset]]"]) {
    const error = await logo.run(`run first [${list}]`).catch((error) => error);
    assertEquals(error.trace[0].line, 2, list);
  }
});

Deno.test("a list that is run while other cells change still sees changes of its own", async () => {
  await using logo = capture();
  await logo.run(
    `make "job (list "type 1 "type 2) make "other list 0 0
    repeat 4 [run :job .setfirst :other repcount] .setfirst bf :job 3 run :job
    repeat 3 [.setfirst :other repcount run :job] .setbf bf bf :job [4 + 4] run :job`,
  );
  assertEquals(logo.take(), `${"12".repeat(4)}${"32".repeat(4)}38`);
});
