/** Reading and writing at any position in a file. */
import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { SETTINGS } from "../support/arbitraries.ts";
import { capture } from "../support/logo.ts";

Deno.test("after many moves, a position inside a character is still refused", async () => {
  const long = "abcde\n".repeat(30_000);
  await using logo = capture({ files: { f: `${long}é` } });
  await logo.run(`openread "f setread "f repeat 200 [setreadpos 900 * repcount ignore readword]
    catch "error [setreadpos ${long.length + 1}] print first error
    openupdate "./f setwrite "./f setwritepos 6 type "é setwrite [] close "./f
    catch "error [setreadpos 7 print readword] print first error
    setreadpos 6 print readword`);
  assertEquals(logo.take(), "18\n18\nécde\n");
});

Deno.test("another reader finds the text before the position that WRITEPOS gave", async () => {
  await using logo = capture();
  await logo.run(`openwrite "f openread "./f setwrite "f print "hello make "end writepos setwrite []
    setread "./f print readword print readpos = :end`);
  assertEquals(logo.take(), "hello\ntrue\n");
});

Deno.test("READLIST tells apart words that start or end alike", async () => {
  const words = ["", "a", "ab", "abcdefg", "abcdefgh", "abcdefghi", "b".repeat(20)]
    .flatMap((stem) => [..."abc"].flatMap((char) => [stem + char, char + stem]));
  const text = `${words.join(" ")}\n${words.toReversed().join(" ")}\n`;
  await using logo = capture({ files: { f: text } });
  await logo.run('openread "f setread "f until [eofp] [print readlist]');
  assertEquals(logo.take(), text);
});

Deno.test("reads, writes and moves in any order act on the file as it is", async () => {
  const line = fc.array(fc.constantFrom("a", "bc", "word", "7", "x".repeat(300)), { maxLength: 4 })
    .map((words) => `${words.join(" ")}\n`);
  const reads = ["readword", "readrawline", "readlist", "readchar", "readchars 5"];
  const step = fc.tuple(fc.constantFrom(...reads, "move", "write"), fc.nat());
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 1 }), fc.array(step), async (lines, steps) => {
      let text = lines.join("");
      let at = 0;
      await using logo = capture({ files: { f: text } });
      await logo.run('openupdate "f setread "f setreadpos 0');
      for (const [action, place] of steps) {
        if (action === "move") await logo.run(`setreadpos ${at = place % text.length}`);
        else if (action === "write") {
          await logo.run('setwrite "f type "new setwrite []');
          text = `${text.slice(0, at)}new${text.slice(at += 3)}`;
        } else {
          const rest = text.slice(at);
          const taken = { readchar: /^.?/s, "readchars 5": /^.{0,5}/s }[action] ?? /^.*\n?/;
          const [found] = taken.exec(rest);
          const shown = action.startsWith("readchar") ? found : found.replace("\n", "");
          await logo.run(`print ${action} print readpos`);
          assertEquals(
            logo.take(),
            `${action === "readlist" ? shown.trim() : shown}\n${at += found.length}\n`,
          );
        }
      }
    }),
    SETTINGS,
  );
});
