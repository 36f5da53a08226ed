#!/usr/bin/env node
// @ts-check
/**
 * The `logo` command that npm installs. It runs Parley on the Deno that npm installed with it, so
 * there is nothing to build, and nothing to fetch later.
 *
 * It is a Node program so that it works on Windows. Node 20 cannot replace itself with another
 * program, so this stays on as Deno's parent, and has to behave as if the two were one process.
 */
const { spawn } = require("node:child_process");
const { existsSync, fstatSync } = require("node:fs");
const { join } = require("node:path");
const process = require("node:process");
const { pathToFileURL } = require("node:url");
const V8_FLAGS = require("./v8_flags.cjs");

const ROOT = join(__dirname, "..");
const RELAYED = ["INT", "QUIT", "TERM", "HUP", "TSTP", "CONT", "USR1", "USR2"];
/** Node keeps its children from inheriting descriptors up to here, and its own follow. */
const DESCRIPTORS = 32;

/** @param {string} reason */
function fail(reason) {
  process.stderr.write(`logo: cannot start Deno, which Parley runs on: ${reason}\n`);
  return process.exit(1);
}

/** The package `deno` only picks one of these, but has an install script, which pnpm refuses. */
function findDeno() {
  const { platform, arch } = process;
  const name = `@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}`;
  try {
    return require.resolve(`${name}/deno${platform === "win32" ? ".exe" : ""}`);
  } catch {
    return fail(
      `${name} is missing. Install Parley from git or its tarball, with optional packages, ` +
        "on macOS, Windows or Linux with glibc",
    );
  }
}

/** The arguments that tell Deno what to run. Only an install from git has nothing built. */
function program() {
  const built = join(ROOT, "dist", "command", "logo.js");
  if (existsSync(built)) return ["--no-npm", built];
  // Deno takes TypeScript from any URL but one with "node_modules" in it, so that is spelt otherwise.
  const source = pathToFileURL(join(ROOT, "main.ts")).href.replace(/(node)_(modules)/gi, "$1%5F$2");
  return ["--node-modules-dir=manual", `--import-map=${join(ROOT, "deno.json")}`, source];
}

/** The standard streams, and others from the shell, as in `logo /dev/fd/3 3<file`. */
function inheritedDescriptors() {
  const all = Array.from({ length: DESCRIPTORS }, (_, descriptor) => {
    try {
      return fstatSync(descriptor);
    } catch {
      return undefined;
    }
  });
  return all.map((info, descriptor) => {
    // Node holds both ends of its own pipes.
    const isOthersPipe = info?.isFIFO() && all.filter((end) => end?.ino === info.ino).length === 1;
    const isOthers = isOthersPipe || info?.isFile() || info?.isSocket() ||
      info?.isCharacterDevice();
    return descriptor < 3 || (isOthers && process.platform !== "win32") ? descriptor : "ignore";
  });
}

/**
 * Passes signals on, through relay.sh, and stops when the child stops.
 * @param {import("node:child_process").ChildProcess} child
 */
function relaySignals(child) {
  const relay = spawn("/bin/sh", [join(__dirname, "relay.sh"), `${child.pid}`, ...RELAYED], {
    stdio: ["pipe", "ignore", "ignore"],
  });
  child.on("exit", () => relay.kill("SIGKILL"));
  for (const emitter of [relay, relay.stdin]) emitter.on("error", () => {});
  for (const name of RELAYED) process.on(`SIG${name}`, () => relay.stdin.write(`${name}\n`));
  // The shell takes the terminal back when this process stops, so the child must restore it first.
  let isStopping = false;
  process.on("SIGTSTP", () => isStopping = true);
  process.on("SIGCONT", () => isStopping = false);
  process.on("SIGCHLD", () => {
    setImmediate(() => isStopping && process.kill(process.pid, "SIGSTOP"));
  });
}

const child = spawn(findDeno(), [
  "run",
  "--quiet",
  "--allow-all",
  "--no-prompt",
  "--no-config",
  "--no-lock",
  `--v8-flags=${V8_FLAGS.join(",")}`,
  ...program(),
  ...process.argv.slice(2),
], { stdio: inheritedDescriptors(), env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" } });

child.on("error", ({ message }) => fail(message));
// On Windows, Ctrl-C reaches both processes, and a child ends with its parent.
if (process.platform === "win32") process.on("SIGINT", () => {});
else if (child.pid !== undefined) relaySignals(child);
child.on("exit", (code, signal) => {
  if (signal === null) process.exit(code);
  process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(128 + require("node:os").constants.signals[signal]);
});
