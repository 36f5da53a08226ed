/**
 * Runs in a process of its own, on one version of Parley, whose folder is its first argument. The
 * second names a job below, which takes JSON from standard input and gives JSON to standard output.
 * It has that version's import map, so it imports no packages.
 */
import { pathToFileURL } from "node:url";
import { readdirSync } from "node:fs";
import { CLIENTS } from "./clients.ts";

const [root, job] = Deno.args;
const load = (path) => import(pathToFileURL(`${root}/${path}`).href);
const api = await load("mod.ts");

const STEP_LIMIT = 16;
const LIMITS = { listLength: 5000, wordLength: 50_000, depth: 2000 };

async function attempt(logo, source) {
  try {
    return { value: JSON.stringify(await logo.evaluate(source, { maxSteps: 20_000 })) };
  } catch (error) {
    if (error instanceof api.LogoError) return { error: error.code, message: error.message };
    return { error: `${error}` };
  }
}

/** Pictures are bytes, which are kept as the characters of the same numbers. */
function filesOf(logo) {
  const text = (name) => Array.from(logo.readFile(name), (byte) => String.fromCharCode(byte));
  return Object.fromEntries(logo.listFiles().map((name) => [name, text(name).join("")]));
}

function toBytes([name, text]) {
  return [name, Uint8Array.from(text, (character) => character.charCodeAt(0))];
}

/** Leaves out the wrapping, which says how to show the marks and not what they are. */
async function drawingOf(logo) {
  return (await logo.svg()).replace(/^<\/?(svg|g)\b.*\n/gm, "");
}

/** Runs `source` after `before`. If that succeeds, what `after` prints is the state that it left. */
async function observe({ dialect, input, files = {}, before = "", source, after }) {
  let output = "";
  await using logo = new api.Logo({
    dialect,
    input,
    files: Object.fromEntries(Object.entries(files).map(toBytes)),
    limits: LIMITS,
    output: (text) => output += text,
  });
  await logo.run(before);
  const outcome = { ...await attempt(logo, source), output };
  // How far a program gets in so many steps is no promise.
  if (outcome.error === STEP_LIMIT) return { error: STEP_LIMIT };
  if (outcome.error !== undefined || after === undefined) return outcome;
  output = "";
  const { error = "" } = await attempt(logo, after);
  const changed = Object.entries(filesOf(logo)).filter(([name, text]) => text !== files[name]);
  const drawing = await drawingOf(logo);
  return { ...outcome, state: output + error, drawing, files: Object.fromEntries(changed) };
}

const JOBS = {
  /** Finds every family, wherever this version keeps it. */
  async primitives() {
    const found = [];
    for (const path of readdirSync(`${root}/primitives`, { recursive: true }).sort()) {
      if (!path.endsWith(".ts")) continue;
      const dialect = /jslogo|fmslogo/.exec(path)?.[0];
      for (const family of Object.values(await load(`primitives/${path}`))) {
        for (const { names, inputs, arity, options } of family?.primitives ?? []) {
          const isLeftOut = options.gives === "error";
          found.push({ names, inputs, usual: arity.usual, dialect, isLeftOut });
        }
      }
    }
    return found;
  },

  async programs(probes) {
    const outcomes = [];
    for (const probe of probes) outcomes.push(await observe(probe));
    return outcomes;
  },

  async clients(probes) {
    const outcomes = [];
    for (const { name } of probes) {
      const outcome = await CLIENTS.find((client) => client.name === name).run(api).then(
        (value) => ({ value }),
        (error) => ({ error: `${error}` }),
      );
      outcomes.push(outcome);
    }
    return outcomes;
  },
};

console.log(JSON.stringify(await JOBS[job](await new Response(Deno.stdin.readable).json())));
