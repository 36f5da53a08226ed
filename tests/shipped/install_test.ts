/** The command, as `npm install -g` gives it. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { dirname, toFileUrl } from "@std/path";
import { Folder } from "../support/command.ts";
import { Pty } from "../support/pty.ts";
import { shows } from "./pages.ts";
import { freshClone, lastingFolder, launchBrowser, pack, succeed } from "./support.ts";

/** Gives the command's path. Nothing may need an install script, since npm can be told to run none. */
async function install(source, ...options) {
  const prefix = lastingFolder();
  await succeed(prefix.path, "npm", "install", "-g", "--prefix=a #1 %é", ...options, source);
  return prefix.at("a #1 %é/bin/logo");
}

async function installFromGit() {
  using clone = await freshClone();
  return await install(`git+file://${clone.path}`);
}

/** pnpm fails if any package has an install script, and lays packages out in a way of its own. */
async function installWithPnpm(tarball) {
  const project = lastingFolder({ "package.json": "{}" });
  await succeed(project.path, "npx", "-y", "pnpm@12.30.1", "add", tarball);
  return project.at("node_modules/.bin/logo");
}

const tarball = await pack(lastingFolder());
const INSTALLED = {
  git: await installFromGit(),
  tarball: await install(tarball, "--ignore-scripts"),
  "tarball, by pnpm": await installWithPnpm(tarball),
};
const logo = INSTALLED.tarball;

for (const [source, command] of Object.entries(INSTALLED)) {
  Deno.test(`installed from ${source}, it works in any folder and fetches nothing`, async () => {
    // The folder belongs to some other project, whose settings must not matter.
    using folder = new Folder({
      "deno.json": "{ broken",
      "package.json": '{ "dependencies": { "leven": "1.0.0" } }',
      "node_modules/leven/package.json": '{ "name": "leven", "version": "4.1.0" }',
      "a.lg": 'print :command.line print readlist forward 50 label "hi\npirnt',
    });
    const { stdout, stderr, code } = await folder.run(
      [command, "--sandbox", "--picture", "a.png", "a.lg", "-", "--help", "b c"],
      { stdin: "typed\n", env: { DENO_DIR: folder.at(".deno") } },
    );
    assertEquals([stdout, code], ["--help b c\ntyped\n", 1]);
    assertMatch(stderr, /^I don't know how +to pirnt\nDid you mean print/);
    assertEquals(new TextDecoder().decode(folder.bytes("a.png").subarray(1, 4)), "PNG");
    assertEquals(folder.list(), [
      ".deno",
      "a.lg",
      "a.png",
      "deno.json",
      "node_modules",
      "package.json",
    ]);
    assertEquals(folder.list(".deno").includes("npm") ? folder.list(".deno/npm") : [], []);
  });
}

for (const [source, command] of Object.entries(INSTALLED)) {
  Deno.test(`installed from ${source}, it makes a page of a program and fetches nothing`, async () => {
    using folder = new Folder({ "a.lg": "print 6 * 7" });
    const env = { DENO_DIR: folder.at(".deno") };
    const { code, stderr } = await folder.run([command, "--compile", "a.lg", "-o", "a.html"], {
      env,
    });
    assertEquals(code, 0, stderr);
    assertEquals(folder.list(".deno").includes("npm") ? folder.list(".deno/npm") : [], []);
    await using browser = await launchBrowser();
    const page = await browser.newPage({ offline: true });
    await page.goto(toFileUrl(folder.at("a.html")).href);
    await shows(page, "42");
  });
}

Deno.test("npm would publish the package for everyone, with what is built", async () => {
  using clone = await freshClone();
  const script = "npm publish --dry-run --loglevel=notice 2>&1";
  const report = await succeed(clone.path, "sh", "-c", script);
  assertMatch(report, /dist\/command\/logo\.js[^]*dist\/library\/mod\.js[^]*public access/);
});

Deno.test("the exit status, scripts and the shell's other descriptors come through", async () => {
  using folder = new Folder({ "three.lg": "print 3" });
  folder.write("script", "#!/usr/bin/env logo\nprint :command.line (bye 42)\n", 0o755);
  const { stdout } = await folder.run([
    "bash",
    "-c",
    `PATH="$0:$PATH"; ./script a b; echo $?
    logo /dev/fd/3 /dev/fd/4 <(echo print 5) 3<three.lg 4< <(echo print 4)
    logo -e 'forever [print 6]' | head -1`,
    dirname(logo),
  ]);
  assertEquals(stdout, "a b\n42\n3\n4\n5\n6\n");
});

for (const [signal, status] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 })) {
  Deno.test(`${signal} for the launcher alone reaches Logo, which closes its files`, async () => {
    using folder = new Folder();
    const program = 'openwrite "a setwrite "a type "kept setwrite [] print 1 wait 0 forever []';
    const child = folder.spawn([logo, "--timeout", "60", "-e", program]);
    const reader = child.stdout.getReader();
    await reader.read();
    reader.releaseLock();
    child.kill(signal);
    await child.stdin.close();
    assertEquals([(await child.output()).code, folder.read("a")], [status, "kept"]);
  });
}

Deno.test("killing the launcher ends the program", async () => {
  using folder = new Folder();
  const child = folder.spawn([logo, "--timeout", "60", "-e", "print 1 wait 0 forever []"]);
  const reader = child.stdout.getReader();
  await reader.read();
  reader.releaseLock();
  child.kill("SIGKILL");
  await child.stdin.close();
  // The pipes close only when every process has ended.
  const { signal, stderr } = await child.output();
  assertEquals([signal, new TextDecoder().decode(stderr)], ["SIGKILL", ""]);
});

Deno.test("at a terminal, Ctrl-C comes once, and Ctrl-Z and fg work", async () => {
  await using pty = new Pty(`PATH='${dirname(logo)}':$PATH PS1='$ ' exec sh -i`, { columns: 200 });
  await pty.prompted("$");
  await pty.enter("logo");
  pty.type('print "started forever []\r');
  await pty.shows(/^started$/m);
  pty.type("\x03");
  await pty.prompted();
  await pty.enter("wait 20 print 1");
  assertMatch(pty.text, /\nstarted\n.*\n?Stopping\.\.\.\n\? wait 20 print 1\n1\n\?$/);
  pty.type("\x1a");
  await pty.prompted("$");
  assert(pty.echoes);
  await pty.enter("fg");
  await pty.enter("(bye 7)", "$");
  await pty.enter("echo status $?", "$");
  assertMatch(pty.text, /status 7/);
  assert(pty.echoes);
});
