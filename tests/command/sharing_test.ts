/** Pipes, logs and signals that Logo shares with other processes. */
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { plainly, throughLineBuffer, writeNow } from "../../lib/host/deno/writes.ts";
import { Folder, linuxTest, LOGO, ok, unixTest } from "../support/command.ts";

/** Runs its arguments with standard input and output in non-blocking mode, as Node leaves them. */
const NON_BLOCKING =
  `perl -MFcntl -e 'fcntl($_, F_SETFL, fcntl($_, F_GETFL, 0) | O_NONBLOCK) for *STDIN, *STDOUT; exec @ARGV'`;

const counting = (count) => Array.from({ length: count }, (_, index) => `${index + 1}\n`).join("");

Deno.test("a short write is carried on until every byte is out", () => {
  const written = [];
  writeNow({ writeSync: (bytes) => (written.push(bytes[0]), 1) }, plainly(Uint8Array.of(1, 2, 3)));
  assertEquals(written, [1, 2, 3]);
});

/** Rust's LineWriter, flushed after each write, over a system that takes what `room` says. */
function lineBuffered(sent, room) {
  let held = [];
  const raw = (bytes) => {
    const count = Math.min(room(bytes.length), bytes.length);
    if (count === 0) throw new Deno.errors.WouldBlock();
    sent.push(...bytes.slice(0, count));
    return count;
  };
  const flush = () => {
    while (held.length > 0) held = held.slice(raw(held));
  };
  return {
    writeSync(bytes) {
      const lines = bytes.lastIndexOf(10) + 1;
      if (lines > 0 || held.length + bytes.length > 1024) flush();
      const direct = lines > 0
        ? raw(bytes.subarray(0, lines))
        : bytes.length >= 1024
        ? raw(bytes)
        : 0;
      const kept = lines === 0 && direct > 0 ? [] : bytes.subarray(direct, direct + 1024);
      held.push(...kept);
      flush();
      return direct + kept.length;
    },
  };
}

Deno.test("bytes pass Deno's line buffer exactly once, however the system divides them", () => {
  const text = [0, 1, 5, 999, 1000, 1024, 2047, 2048, 3000, 8192, 9000, 0, 0, 7]
    .map((length) => counting(length).replaceAll("\n", " ").slice(0, length)).join("\n");
  const bytes = new TextEncoder().encode(text);
  for (const atomic of [1, 512, 2048]) {
    let [sent, calls] = [[], 0];
    const room = (length) =>
      ++calls % 3 === 0 ? 0 : length <= atomic ? length : calls * 37 % 900 + 1;
    writeNow(lineBuffered(sent, room), throughLineBuffer(bytes, atomic));
    assertEquals(new TextDecoder().decode(Uint8Array.from(sent)), text);
  }
});

unixTest("a slow reader of non-blocking output gets every byte once", async () => {
  using folder = new Folder();
  const { stdout, stderr } = await folder.shell(
    `${NON_BLOCKING} logo -e 'repeat 100000 [print repcount]' |
      { dd bs=1 count=30000 2>/dev/null; head -c 700000; }`,
  );
  assert(stdout === counting(100_000), `${stdout.length} bytes came. ${stderr}`);
});

unixTest("non-blocking input is waited for", async () => {
  using folder = new Folder();
  const script = `mkfifo asked
    { read line <asked; echo "$line"; } | ${NON_BLOCKING} logo -e '
      openwrite "asked setwrite "asked print "hello setwrite [] print readword print eofp'`;
  assertEquals(await folder.shell(script), ok("hello\ntrue\n"));
});

/** Prints far more than a pipe holds. */
const FLOOD = 'repeat 30 [print form 1 10000 0] wait 0 forever [catch "error [print repcount]]';

for (const [signal, status] of [["SIGINT", 130], ["SIGTERM", 143]]) {
  unixTest(`${signal} is answered while a write is blocked, and files are kept`, async () => {
    using folder = new Folder();
    const program = `openwrite "out setwrite "out type "kept setwrite [] ${FLOOD}`;
    const child = folder.spawn([...LOGO, "-e", program]);
    const reader = child.stdout.getReader({ mode: "byob" });
    await reader.read(new Uint8Array(1));
    child.kill(signal);
    assertEquals([(await child.status).code, folder.read("out")], [status, "kept"]);
    await Promise.all([reader.cancel(), child.stderr.cancel(), child.stdin.close()]);
  });
}

Deno.test("--timeout ends a program whose output nobody reads, even one that has finished", async () => {
  using folder = new Folder();
  for (const program of [FLOOD, "print form 1 3000000 0"]) {
    const child = folder.spawn([...LOGO, "--timeout", "0.3", "-e", program]);
    assertStringIncludes(await new Response(child.stderr).text(), "--timeout");
    assertEquals((await child.status).code, 1);
    await Promise.all([child.stdout.cancel(), child.stdin.close()]);
  }
});

unixTest("--timeout ends a write to a named pipe that is full or has no reader", async () => {
  using folder = new Folder();
  const { stdout } = await folder.shell(`mkfifo full unread; exec 3<>full
    for program in 'openwrite "full setwrite "full ${FLOOD}' 'save "unread' 'openwrite "unread'; do
      logo --timeout 0.3 -e "$program" 2>&1 | grep -c timeout
    done
    ${NON_BLOCKING} logo --timeout 0.3 -e '${FLOOD}' 2>&1 >&3 | grep -c timeout`);
  assertEquals(stdout, "1\n1\n1\n1\n");
});

unixTest("output, errors and a child's output reach one pipe in order", async () => {
  using folder = new Folder();
  const program = `openwrite "/dev/stderr repeat 20000 [print repcount] setwrite "/dev/stderr
    print 20001 setwrite [] print 20002 ignore shell [echo 20003 >&2] print 20004`;
  assert((await folder.shell(`logo -e '${program}' 2>&1`)).stdout === counting(20_004));
});

Deno.test("processes that append to one log lose nothing, and keep their lines whole", async () => {
  using folder = new Folder();
  // Each waits until the other has the log open, so that they do overlap.
  const program = (name, other) =>
    `openappend "log setwrite "log openwrite "${name} until [filep "${other}] [wait 0]
    repeat 100000 [type "${name} type char 32 ignore writer print repcount]
    repeat 3 [type "${name} repeat 30000 [type "|    |] print 100000 + repcount]`;
  await Promise.all([
    folder.logo(["-e", program("a", "b")]),
    folder.logo(["-e", program("b", "a")]),
  ]);
  const lines = folder.read("log").split(/(?<=\n)/);
  assertEquals(lines.length, 200_006);
  for (const name of "ab") {
    const own = lines.filter((line) => line[0] === name).map((line) => line.slice(1).trimStart());
    assert(own.join("") === counting(100_003));
  }
});

Deno.test("an appender keeps an unfinished line while it waits for input, and can still be moved", async () => {
  using folder = new Folder({ log: "old\n" });
  const child = folder.spawn([
    ...LOGO,
    "-e",
    `openappend "log setwrite "log type "be setwrite [] print "asking setwrite "log print readword
    print writepos setwritepos 0 type "O`,
  ]);
  const reader = child.stdout.getReader();
  await reader.read();
  Deno.writeTextFileSync(folder.at("log"), "other\n", { append: true });
  await new Blob(["gun\n"]).stream().pipeTo(child.stdin);
  await Promise.all([child.status, child.stderr.cancel()]);
  await reader.cancel();
  assertEquals(folder.read("log"), "Old\nother\nbegun\n16\n");
});

unixTest("a signal that was ignored at the start stays ignored, by children too", async () => {
  using folder = new Folder();
  const program = (name) =>
    `print first run.program [sh -c |kill -${name} $PPID $$; echo child|] wait 6
    print first shell [kill -${name} $$ \\; echo shell]
    catch "error [show run.program [no-such-program]] print first error`;
  for (const name of ["HUP", "INT", "TERM"]) {
    const result = await folder.shell(`trap '' ${name}; logo -e '${program(name)}'`);
    assertEquals(result, ok("child\nshell\n18\n"), name);
  }
  assertEquals((await folder.shell(`trap '' INT; logo -e '${program("HUP")}'`)).code, 129);
});

linuxTest("a shell can tell which signals are ignored, where there is no /proc", async () => {
  using folder = new Folder({
    "ask.ts": `import { askShell } from "${import.meta.resolve("../../lib/host/deno/signals.ts")}";
      console.log(askShell().join());`,
  });
  const ask = (...flags) =>
    folder.run(["env", "--default-signal", ...flags, Deno.execPath(), "run", "-qA", "ask.ts"]);
  assertEquals([await ask(), await ask("--ignore-signal=HUP,QUIT")], [
    ok("\n"),
    ok("SIGHUP,SIGQUIT\n"),
  ]);
});
