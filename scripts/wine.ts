/**
 * Runs the tests on Deno for Windows, under Wine. Arguments go to `deno test`, in place of the list
 * of all test files. It needs Wine and npm, and keeps what it sets up in dist/wine.
 */
import { ensureDir, ensureSymlink, existsSync, expandGlobSync } from "@std/fs";
import { join, relative } from "@std/path";
import { deno, ROOT, run } from "./tools.ts";

const DENO_FOR_WINDOWS = "@deno/win32-x64@2.9.6";
const HOME: string = join(ROOT, "dist", "wine");
const EXECUTABLE: string = join(HOME, "deno.exe");
const RANDOM_LIBRARY: string = join(HOME, "prefix/drive_c/windows/system32/bcryptprimitives.dll");

/** Wine 8 lacks a library that Deno imports, and has a VirtualAlloc2 in which V8 crashes. */
async function mendForOldWine(program: Uint8Array): Promise<void> {
  const [source, empty] = [join(HOME, "random.def"), join(HOME, "empty.o")];
  await Deno.writeTextFile(
    source,
    "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n",
  );
  await run("x86_64-w64-mingw32-as", "/dev/null", "-o", empty);
  await run("x86_64-w64-mingw32-ld", "--shared", "-e", "0", "-o", RANDOM_LIBRARY, empty, source);
  // V8 uses the older call when it cannot find this one by name.
  const name = new TextDecoder("latin1").decode(program).indexOf("VirtualAlloc2\0");
  if (name >= 0) program[name] = "X".charCodeAt(0);
}

async function setUp(): Promise<void> {
  await ensureDir(HOME);
  const archive = await run(
    "npm",
    "pack",
    "--silent",
    "--pack-destination",
    HOME,
    DENO_FOR_WINDOWS,
  );
  await run("tar", "-xzf", join(HOME, archive.trim()), "-C", HOME);
  await wine(["wineboot", "-i"]);
  await wine(["winecfg", "-v", "win10"]);
  // Windows shares its drives under these names, which gives the tests a network path.
  await ensureSymlink(
    join(HOME, "prefix/drive_c"),
    join(HOME, "prefix/dosdevices/unc/localhost/c$"),
  );
  const program = await Deno.readFile(join(HOME, "package", "deno.exe"));
  if (!existsSync(RANDOM_LIBRARY)) await mendForOldWine(program);
  await Deno.writeFile(EXECUTABLE, program);
}

/** Wine's services would hold a pipe open long after the program, so its output goes by a file. */
async function wine(args: string[], env: Record<string, string> = {}): Promise<number> {
  const log = join(HOME, "wine.log");
  const { code } = await new Deno.Command("sh", {
    args: ["-c", 'exec wine "$@" >"$0" 2>&1', log, ...args],
    cwd: ROOT,
    env: { WINEPREFIX: join(HOME, "prefix"), WINEDEBUG: "-all", LANG: "C.UTF-8", ...env },
    stdin: "null",
  }).spawn().status;
  console.log((await Deno.readTextFile(log)).trimEnd());
  return code;
}

try {
  if (!existsSync(EXECUTABLE)) await setUp();
} catch (error) {
  if (!(error instanceof Deno.errors.NotFound)) throw error;
  console.error(`${error.message}\nOn Debian, install wine, wine64 and binutils-mingw-w64-x86-64.`);
  Deno.exit(1);
}

const tests = [
  ...expandGlobSync("tests/**/*_test.ts", {
    root: ROOT,
    exclude: ["tests/shipped", "tests/releases"],
  }),
]
  .map(({ path }): string => relative(ROOT, path));
// The two Denos share a cache, which this one fills.
await deno("cache", "--quiet", "main.ts", ...tests);
const { denoDir } = JSON.parse(await deno("info", "--json"));
Deno.exit(
  await wine(
    [EXECUTABLE, "test", "-A", "--no-check", ...Deno.args.length > 0 ? Deno.args : tests],
    {
      DENO_DIR: `Z:${denoDir}`,
      DENO_NO_UPDATE_CHECK: "1",
    },
  ),
);
