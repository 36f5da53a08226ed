/** `logo --check`, as a user runs it. */
import { assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { Folder, ROOT } from "../support/command.ts";

const heads = ({ stdout }) => stdout.match(/^\S+:\d+:\d+: \w+/gm) ?? [];

Deno.test("--check prints what docs/checking.md shows, and runs nothing", async () => {
  const program = 'to square :size\nrepeat 4 [fd :szie rihgt 90]\nend\nprint 1 save "made';
  using folder = new Folder({ "square.lg": program });
  const [, shown] = /\$ logo --check square.lg\n([^`]*)/.exec(
    Deno.readTextFileSync(join(ROOT, "docs", "checking.md")).replaceAll("\r", ""),
  );
  assertEquals(await folder.logo(["--check", "square.lg"]), { stdout: shown, stderr: "", code: 1 });
  assertEquals(folder.list(), ["square.lg"]);
});

Deno.test("--check succeeds with warnings alone, and reads standard input and -e", async () => {
  using folder = new Folder();
  const piped = await folder.logo(["--check"], { stdin: "print :x" });
  assertEquals([heads(piped), piped.code], [["stdin:1:7: warning"], 0]);
  assertEquals(await folder.logo(["--check", "-e", "fd 1"]), { stdout: "", stderr: "", code: 0 });
});

Deno.test("--json gives the findings as data", async () => {
  using folder = new Folder({ "a.lg": "fd\nrt", "b.lg": "" });
  const { stdout, code } = await folder.logo(["--check", "--json", "a.lg"]);
  const brief = JSON.parse(stdout).map(({ file, line, message }) => [file, line, message]);
  assertEquals(brief, [["a.lg", 1, "not enough inputs to fd"], [
    "a.lg",
    2,
    "not enough inputs to rt",
  ]]);
  assertEquals(code, 1);
  assertEquals((await folder.logo(["--check", "--json", "b.lg"])).stdout, "[]\n");
});

Deno.test("the caret allows for tabs and wide characters, and escapes are not passed on", async () => {
  using folder = new Folder({ "a.lg": `\tprint "🐢東 fd ;\x1b[2J\n${"fd 1 ".repeat(99)}rt` });
  const lines = (await folder.logo(["--check", "a.lg"])).stdout.split("\n");
  assertEquals(lines.slice(0, 3), [
    "a.lg:1:12: error: not enough inputs to fd",
    '   print "🐢東 fd ;\ufffd[2J',
    `${" ".repeat(15)}^~`,
  ]);
  const at = lines.findIndex((line) => line.startsWith("  ..."));
  assertEquals([lines[at].indexOf("rt"), lines[at + 1].indexOf("^")], [85, 85]);
});

Deno.test("--check reads its files as one program, each once, in any encoding", async () => {
  const wide = new Uint8Array(
    new Uint16Array([..."\ufeffto é\r\nfd\r\nend"].map((char) => char.charCodeAt(0))).buffer,
  );
  using folder = new Folder({
    "game/main.lg": 'load "lib.lg\né other mine helper',
    "game/lib.lg": wide,
    "game/helper.lg": "to helper\nend",
    "other.lg": "to other\nend",
    "startup.lg": "to mine\nbroken\nend",
  });
  const files = ["game/main.lg", "./game/lib.lg", "other.lg"];
  assertEquals(heads(await folder.logo(["--check", ...files])), [
    "game/main.lg:2:14: warning",
    "./game/lib.lg:2:1: error",
  ]);
  assertEquals(heads(await folder.logo(["--check", "--no-startup", ...files])), [
    "game/main.lg:2:9: error",
    "game/main.lg:2:14: warning",
    "./game/lib.lg:2:1: error",
  ]);
});

Deno.test("--check keeps to the permissions", async () => {
  using folder = new Folder({
    "loads.lg": 'load "lib/secret.lg\nhidden',
    "calls.lg": "helper",
    "helper.lg": "to helper\nend",
    "lib/secret.lg": "to hidden\nclassified\nend",
  });
  const denied = await folder.logo(["--check", "--sandbox", "loads.lg"]);
  assertEquals(heads(denied), ["loads.lg:1:6: warning", "loads.lg:2:1: warning"]);
  assertMatch(denied.stdout, /--allow-read/);
  const allowed = await folder.logo(["--check", "--allow-read=lib", "loads.lg"]);
  assertEquals(heads(allowed), ["lib/secret.lg:2:1: error"]);
  const unsought = await folder.logo(["--check", "--sandbox", "calls.lg"]);
  assertMatch(unsought.stdout, /error: .*helper[^]*helper.lg needs --allow-read/);
});

Deno.test("--check reads a program in another language", async () => {
  const messages = Array.from({ length: 107 }, (_, index) => index === 75 ? "fin" : `w${index}`);
  using folder = new Folder({
    "lib/Messages": `${messages.join("\n")}\n`,
    "lib/startup.lg": 'copydef "pour "to copydef "avance "forward',
    "a.lg": "pour trait :n\navance :n\nfin\ntrait 1\ntrait",
  });
  const result = await folder.logo(["--check", "a.lg"], { env: { LOGOLIB: folder.at("lib") } });
  assertEquals([heads(result), result.stderr], [["a.lg:5:1: error"], ""]);
  const chosen = await folder.logo(["--check", "-e", 'setlibloc "lib\nto a\nfin\nb']);
  assertEquals(heads(chosen), ["-e:4:1: error"]);
});

Deno.test("--check honours --dialect", async () => {
  using folder = new Folder({ "a.lg": "repeat 4\n[ fd 2 ^ 3 ]" });
  assertEquals((await folder.logo(["--check", "a.lg"])).code, 1);
  assertEquals((await folder.logo(["--check", "--dialect", "jslogo", "a.lg"])).code, 0);
});

Deno.test("--check names what it cannot do", async () => {
  using folder = new Folder({ "binary": "\x7fELF\0\0\0\x01 and so on" });
  for (
    const [args, status, message] of [
      [
        ["--check", "absent.lg"],
        1,
        /can't open file absent.lg: .*(No such file|not found|cannot find)/,
      ],
      [["--check", "binary"], 1, /binary:1:1: error: This is a binary file/],
      [["--json", "binary"], 2, /--json goes with --check/],
      [["--check", "-i", "binary"], 2, /--check cannot be used with --interactive/],
      [["--lsp", "binary"], 2, /--lsp takes no program/],
    ]
  ) {
    const { stdout, stderr, code } = await folder.logo(args);
    assertMatch(stdout + stderr, message);
    assertEquals(code, status);
  }
});

Deno.test("--check warns of a LOAD that only the script's own folder would satisfy", async () => {
  using folder = new Folder({ "game/main.lg": 'load "lib.lg\nhi', "game/lib.lg": "to hi\nend" });
  const { code, stdout } = await folder.logo(["--check", "game/main.lg"]);
  assertEquals([code, stdout.split("\n")[0]], [
    0,
    "game/main.lg:1:1: warning: Logo will not find game/lib.lg from here",
  ]);
});
