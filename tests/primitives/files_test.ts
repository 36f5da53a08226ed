/** Files as people save them, and disks as they really behave. */
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { Folder, linuxTest, LOGO, unixTest } from "../support/command.ts";
import { capture, outputOf, rejection } from "../support/logo.ts";

const utf8 = (text) => new TextEncoder().encode(text);
const utf16 = (text, isLittle) =>
  Uint8Array.from(
    text.split("").flatMap((char) => {
      const pair = [char.charCodeAt(0) & 255, char.charCodeAt(0) >> 8];
      return isLittle ? pair : pair.reverse();
    }),
  );
const windows1252 = (text) =>
  Uint8Array.from(text, (char) => ({ "€": 0x80, "’": 0x92 })[char] ?? char.charCodeAt(0));
const crlf = (text) => text.replaceAll("\n", "\r\n");

const SAVED_AS = {
  "UTF-8": utf8,
  "UTF-8 with a mark": (text) => utf8(`\ufeff${text}`),
  "UTF-16 from Notepad": (text) => utf16(`\ufeff${crlf(text)}`, true),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`, false),
  "UTF-16 with no mark": (text) => utf16(text, true),
  "Windows-1252": (text) => windows1252(crlf(text)),
  "CR line ends": (text) => utf8(text.replaceAll("\n", "\r")),
  "no final newline": (text) => utf8(text.trimEnd()),
  "a closing Ctrl-Z": (text) => utf8(`${crlf(text)}\x1a`),
  "UTF-16 with a closing Ctrl-Z": (text) => utf16(`\ufeff${text}\x1a`, true),
};
const DATA = "café 5 €\nCAFÉ’s crème brûlée\n\nüber\n";
const READ_ALL = 'openread "data setread "data until [eofp] [print readrawline] close "data';

for (const [form, save] of Object.entries(SAVED_AS)) {
  Deno.test(`a program and its data saved as ${form} give what clean ones do`, async () => {
    const program = `TO Grüße :x\n\tprint (se "¡ :x ~\n\t"€)\nEND\ngrüße "é\n${READ_ALL}\n`;
    const files = { "mes données/é.lg": save(program), data: save(DATA) };
    assertEquals(await outputOf('load "|mes données/é.lg|', { files }), `¡ é €\n${DATA}`);
    const trickle = ReadableStream.from([
      save(DATA).slice(0, 24),
      ...[...save(DATA).slice(24)].map((byte) => Uint8Array.of(byte)),
    ]);
    assertEquals(await outputOf("until [eofp] [print readrawline]", { input: trickle }), DATA);
  });

  Deno.test(`positions round-trip in ${form}`, async () => {
    const program = `openread "data setread "data make "places [] print readpos
      until [eofp] [push "places list readpos readrawline]
      print map [[place] setreadpos first :place readrawline = last :place] :places
      setreadpos 0 ignore readchars 3 make "p readpos ignore readword setreadpos :p print readchar`;
    assertEquals(
      await outputOf(program, { files: { data: save(DATA) } }),
      "0\ntrue true true true\né\n",
    );
  });

  if (form === "no final newline" || form === "CR line ends") continue;
  Deno.test(`appending to ${form} goes on in the same way`, async () => {
    for (const open of ["openappend", "openupdate"]) {
      await using logo = capture({ files: { data: save(DATA) } });
      await logo.run(`${open} "data setwrite "data print [plain] print [déjà €] close "data`);
      const expected = save(`${DATA}plain\ndéjà €\n`);
      assertEquals(
        logo.readFile("data"),
        form.includes("Ctrl-Z") ? expected.slice(0, form.includes("16") ? -2 : -1) : expected,
      );
    }
  });
}

Deno.test("Windows-1252 is noticed after a long start in ASCII, and refuses what it cannot hold", async () => {
  const start = "x\n".repeat(100_000);
  await using logo = capture({ files: { data: windows1252(`${start}café\n`) } });
  await logo.run('openappend "data setwrite "data print "né');
  assertStringIncludes(
    (await rejection(logo.run('print "東'))).message,
    "Windows-1252, which has no 東",
  );
  assertEquals(logo.readFile("data").slice(start.length), windows1252("café\nné\n"));
});

Deno.test("what comes after a plain start still settles the encoding and the line endings", async () => {
  const start = "x\n".repeat(2000);
  const long = `${"x".repeat(2000)}\r\n`;
  const files = {
    // The bytes of these two letters would make one in UTF-8.
    old: windows1252(`${start}Ã© é è\n`),
    long,
    binary: `${"ignore 1\n".repeat(500)}\0`,
  };
  await using logo = capture({ files });
  await logo.run(`openread "old setread "old repeat 2000 [ignore readword] print readword close "old
    openread "old setread "old setreadpos 4000 print readword
    openappend "long setwrite "long print 1 close "long`);
  assertEquals(logo.take(), "Ã© é è\nÃ© é è\n");
  assertEquals(logo.readFile("long"), utf8(`${long}1\r\n`));
  assertStringIncludes((await rejection(logo.run('load "binary'))).message, "a binary file");
});

Deno.test("a file that has been missed many times is found once it is there", async () => {
  using folder = new Folder();
  const program =
    `repeat 1500 [if filep "f [print "early] catch "error [openread "f] catch "error [late]]
    print item 2 error openwrite "f close "f print filep "f openread "f close "f erf "f print filep "f
    openwrite "late.lg setwrite "late.lg print [to late] print [print "found] print "end close "late.lg
    late`;
  assertEquals(
    (await folder.logo(["-e", program])).stdout,
    "I don't know how  to late\ntrue\nfalse\nfound\n",
  );
});

Deno.test("lines and characters that straddle the buffer come out whole", async () => {
  const line = `${"é🐢x".repeat(30_000)}`;
  const files = { data: `${"a".repeat(65_535)}\r\n${line}\r\n${line}` };
  const program =
    'openread "data setread "data repeat 2 [print count readrawline] print count readchars 1e6';
  assertEquals(await outputOf(program, { files }), "65535\n90000\n90000\n");
});

Deno.test("OPENAPPEND keeps what another writer adds meanwhile", async () => {
  using folder = new Folder({ log: "" });
  const open = 'openappend "log setwrite "log';
  const other = [...LOGO, "-e", `${open} print 2`];
  await folder.logo([
    "-e",
    `${open} print 1 ignore run.program :command.line print 3`,
    "-",
    ...other,
  ]);
  assertEquals(folder.read("log"), "1\n2\n3\n");
});

linuxTest(
  "a full disk is an error with the reason, and status 1 if it shows only at exit",
  async () => {
    using folder = new Folder();
    const open = 'openwrite "/dev/full setwrite "/dev/full print 1';
    const caught = await folder.logo([
      "-e",
      `${open} catch "error [close "/dev/full] show bl bl error`,
    ]);
    assertEquals([caught.stdout, caught.code], [
      "[18 File system error: /dev/full: No space left on device]\n",
      0,
    ]);
    for (
      const script of [
        `logo -e '${open} bye'`,
        `logo -e 'dribble "/dev/full print 1'`,
        "logo -e 'print 1' > /dev/full",
      ]
    ) {
      const { code, stderr } = await folder.shell(script);
      assertEquals(code, 1, script);
      assertStringIncludes(stderr, "No space left on device");
    }
  },
);

linuxTest(
  "too many open files, and a file that cannot be written, give the system's reason",
  async () => {
    using folder = new Folder();
    const many = await folder.shell(
      `ulimit -n 200; logo -e 'catch "error [forever [openwrite repcount]] closeall print item 2 error'`,
    );
    assertMatch(many.stdout, /^I can't open file \d+: Too many open files\n$/);
    // Even root cannot write to this.
    const { stderr } = await folder.logo(["-e", 'openwrite "/proc/sys/kernel/osrelease']);
    assertMatch(stderr, /^I can't open file \S+: (Permission denied|Read-only file system)/);
  },
);

linuxTest("a file that has no size until it is read can be read", async () => {
  using folder = new Folder();
  const program = 'openread "/proc/meminfo setread "/proc/meminfo print first readlist';
  assertEquals((await folder.logo(["-e", program])).stdout, "MemTotal:\n");
});

unixTest("named pipes and the standard streams can be opened", async () => {
  using folder = new Folder();
  const piped = await folder.shell(`mkfifo p
    logo -e 'openwrite "p setwrite "p repeat 2 [print repcount]' &
    logo -e 'openread "p setread "p until [eofp] [show readlist]'; wait`);
  assertEquals(piped.stdout, "[1]\n[2]\n");
  const program = `print readword openread "/dev/stdin setread "/dev/stdin
    foreach [/dev/stdout /dev/stderr] [openwrite ? setwrite ? print readword] closeall print readword`;
  assertEquals(await folder.logo(["-e", program], { stdin: "1\n2\n3\n4\n" }), {
    stdout: "1\n2\n4\n",
    stderr: "3\n",
    code: 0,
  });
});

Deno.test("a workspace that the first release saved still loads", async () => {
  const files = {
    "ws.lg": Deno.readFileSync(new URL("../fixtures/workspace-0.1.lg", import.meta.url)),
  };
  const program =
    'load "ws.lg (show area 3 :third * 3 count :lines item 0 :grid plist "cat macrop "twice :|two words|)';
  assertEquals(await outputOf(program, { files }), "9 1 3 [a b] [says mew legs 4] true é ;\n");
});
