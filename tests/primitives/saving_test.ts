/** SAVE, and the picture commands that write as it does: the same file afterwards, and nothing lost. */
import { capture } from "../support/logo.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { denoDisk } from "../../lib/host/deno/files.ts";
import { HostError } from "../../lib/host/host.ts";
import { replacing } from "../../lib/host/disk/replacement.ts";
import {
  Folder,
  IS_LINUX,
  IS_WINDOWS,
  linuxTest,
  logoQuoted,
  ok,
  unixTest,
} from "../support/command.ts";

const SAVED = 'Make "x 1\n';
const save = (name) => ["-e", `make "x 1 save ${logoQuoted(name)}`];
const bytesOf = (text) => new TextEncoder().encode(text);

unixTest("SAVE follows links of both kinds, and keeps the file's mode", async () => {
  using folder = new Folder({ "hard.lg": "old and longer than the new" });
  folder.write("real.lg", "old", 0o600);
  folder.write("own.lg", "old", 0o700);
  Deno.symlinkSync("real.lg", folder.at("link.lg"));
  Deno.symlinkSync("new.lg", folder.at("dangling.lg"));
  Deno.linkSync(folder.at("hard.lg"), folder.at("twin.lg"));
  await folder.logo(["link.lg", "dangling.lg", "hard.lg", "own.lg"].flatMap(save));
  for (const name of ["real.lg", "new.lg", "twin.lg", "own.lg"]) {
    assertEquals(folder.read(name), SAVED);
  }
  const modes = ["real.lg", "own.lg"].map((name) => Deno.statSync(folder.at(name)).mode & 0o777);
  assertEquals([modes, folder.list().length], [[0o600, 0o700], 7]);
});

Deno.test("SAVE and pictures keep a file's owner and group", {
  ignore: !IS_LINUX || Deno.uid() !== 0,
}, async () => {
  using folder = new Folder();
  for (const [mode, uid, gid] of [[0o660, 4321, 4322], [0o644, 4321, 0], [0o600, 0, 4322]]) {
    for (const args of [save("a.svg"), ["--picture", "a.svg", "-e", "fd 1"]]) {
      folder.write("a.svg", "old", mode);
      Deno.chownSync(folder.at("a.svg"), uid, gid);
      await folder.logo(args);
      const after = Deno.statSync(folder.at("a.svg"));
      assertEquals([after.mode & 0o777, after.uid, after.gid], [mode, uid, gid]);
      assert(folder.read("a.svg") !== "old");
    }
  }
});

Deno.test("SAVE can use the longest name", async () => {
  using folder = new Folder();
  const names = [`${"n".repeat(252)}.lg`, `${"🐢".repeat(63)}.lg`];
  assertEquals(await folder.logo([...names, ...names].flatMap(save)), ok(""));
  assertEquals([folder.list(), ...names.map((name) => folder.read(name))], [names, SAVED, SAVED]);
});

linuxTest("a SAVE that fails part-way leaves the old file, and no other", async () => {
  using folder = new Folder({ "work/ws.lg": "old", "work/linked.lg": "old", "tmp/.keep": "" });
  Deno.linkSync(folder.at("work/linked.lg"), folder.at("twin.lg"));
  const { stdout } = await folder.shell(
    `TMPDIR=$PWD/tmp logo -e 'make "big iseq 1 999 ignore shell [prlimit --pid $PPID --fsize=1000]
      foreach [ws linked new] [catch "error [save (word "work/ ? ".lg)] print item 2 error]'`,
  );
  assertMatch(stdout, /^(File system error: \S+ File too large\n){3}$/);
  assertEquals([folder.list("work"), folder.list("tmp")], [["linked.lg", "ws.lg"], [".keep"]]);
  assertEquals([folder.read("work/ws.lg"), folder.read("twin.lg")], ["old", "old"]);
});

Deno.test("SAVE writes a read-only file only if OPENWRITE could, as root can", async () => {
  using folder = new Folder({ "ws.lg": "old" });
  Deno.chmodSync(folder.at("ws.lg"), 0o444);
  const { code } = await folder.logo(save("ws.lg"));
  const left = folder.read("ws.lg");
  const plain = await folder.logo(["-e", 'openwrite "ws.lg']);
  Deno.chmodSync(folder.at("ws.lg"), 0o644);
  assertEquals([code, left, folder.list()], [plain.code, code === 0 ? SAVED : "old", ["ws.lg"]]);
});

/** A disk on which nothing can be made in `work`. `onWrite` comes before each write to the file. */
function lockedFolder(folder, onWrite) {
  return {
    ...denoDisk,
    temporaryFolder: () => folder.at("tmp"),
    open(path, options) {
      if (options.createNew && path.startsWith(folder.at("work"))) {
        throw new HostError("failed", "Permission denied");
      }
      const file = denoDisk.open(path, options);
      if (options.createNew) return file;
      return {
        ...file,
        write: (bytes, position) => (onWrite(file, position), file.write(bytes, position)),
      };
    },
  };
}

Deno.test("where no draft can be made, the old contents are kept elsewhere until the new are whole", () => {
  using folder = new Folder({ "work/ws.lg": "old" });
  Deno.mkdirSync(folder.at("tmp"));
  const spares = [];
  const disk = lockedFolder(
    folder,
    () => spares.push(folder.list("tmp").map((name) => folder.read(`tmp/${name}`))),
  );
  Array.from(replacing(disk, folder.at("work/ws.lg"), [bytesOf("ne"), bytesOf("wer")]));
  assertEquals([folder.read("work/ws.lg"), folder.list("tmp")], ["newer", []]);
  assertEquals(spares, [["old"], ["old"], ["old"]]);
});

Deno.test("a failure in place puts the old contents back, or says where they are", () => {
  for (const failures of [1, 2]) {
    using folder = new Folder({ "work/ws.lg": "old" });
    Deno.mkdirSync(folder.at("tmp"));
    let left = failures;
    const disk = lockedFolder(folder, (file, position) => {
      if (position > 0 || left-- <= 0) return;
      file.write(bytesOf("?"), 0);
      throw new HostError("failed", "Input/output error");
    });
    const { message } = assertThrows(
      () => [...replacing(disk, folder.at("work/ws.lg"), [bytesOf("newer")])],
    );
    assertStringIncludes(message, "Input/output error");
    const kept = /old contents are in (.*)/.exec(message)?.[1] ?? folder.at("work/ws.lg");
    assertEquals([Deno.readTextFileSync(kept), folder.list("tmp").length], ["old", failures - 1]);
  }
});

Deno.test("a SAVE that is given up at any step leaves the old file, and no other", () => {
  const old = "o".repeat(5_000_000);
  // A file that its group may write is written in place.
  for (const mode of [0o600, 0o660]) {
    using folder = new Folder();
    let stops = 0;
    for (;; stops++) {
      folder.write("ws.lg", old, mode);
      const steps = replacing(denoDisk, folder.at("ws.lg"), [new Uint8Array(10_000_000)]);
      if (Array.from({ length: stops + 1 }, () => steps.next()).at(-1).done) break;
      steps.return();
      assertEquals([folder.read("ws.lg") === old, folder.list()], [true, ["ws.lg"]]);
    }
    assertEquals([stops >= 2, folder.bytes("ws.lg").length], [true, 10_000_000]);
  }
});

Deno.test("Windows paths of every form can be saved to, and granted in any case", {
  ignore: !IS_WINDOWS,
}, async () => {
  using folder = new Folder({ "Out/.keep": "" });
  const names = [
    `${folder.path[0]}:out\\a.lg`,
    `\\\\?\\${folder.at("Out\\b.lg")}`,
    "OUT/c.lg",
    folder.at("oUT/d.lg").slice(2),
  ];
  for (const flags of [[], ["--allow-write=out"], [`--allow-write=${folder.path.toUpperCase()}`]]) {
    assertEquals(await folder.logo([...flags, ...names.flatMap(save)]), ok(""), `${flags}`);
    assertEquals(folder.list("Out"), [".keep", "a.lg", "b.lg", "c.lg", "d.lg"]);
    for (const name of "abcd") Deno.removeSync(folder.at(`Out/${name}.lg`));
  }
});

Deno.test("a network folder can be saved and drawn to, also in the sandbox", {
  ignore: !IS_WINDOWS,
}, async () => {
  using folder = new Folder({ "home/.keep": "" });
  const home = `\\\\localhost\\${folder.at("home").replace(":", "$")}`;
  for (const flags of [[], [`--allow-write=${home}`]]) {
    const args = [...flags, "--picture", `${home}\\p.svg`, ...save(`${home}\\ws.lg`)];
    assertEquals(await folder.logo(args), ok(""));
    assertEquals([folder.list("home"), folder.read("home/ws.lg")], [
      [".keep", "p.svg", "ws.lg"],
      SAVED,
    ]);
    for (const name of ["p.svg", "ws.lg"]) Deno.removeSync(folder.at(`home/${name}`));
  }
});

Deno.test("the system's reason ends in one full stop", async () => {
  using folder = new Folder();
  assertMatch(
    (await folder.logo(save("none/ws.lg"))).stderr,
    /^I can't open file \S+\n[^.\n]+\.\n/,
  );
});

Deno.test("what SAVE writes in a dialect loads the same in every one", async () => {
  const probe = '(list count :e count :b thing (word "a char 32 "b) gprop "p "k f 1 g)';
  for (const dialect of ["jslogo", "fmslogo"]) {
    await using saver = capture({ dialect });
    await saver.run(`make "e " make "b (word "x char 124 "y) make (word "a char 32 "b) [1 2]
      pprop "p "k (word "c char 92 "n) define "g [[] [op "z]]
      to f :x\nop ${dialect === "jslogo" ? 'word "|\n:x' : '"a\\nb'}\nend\nsave "w.lg`);
    for (const other of [undefined, "jslogo", "fmslogo"]) {
      await using loader = capture({ dialect: other, files: { "w.lg": saver.readFile("w.lg") } });
      assertEquals(await loader.evaluate(`load "w.lg ${probe}`), await saver.evaluate(probe));
    }
  }
});
