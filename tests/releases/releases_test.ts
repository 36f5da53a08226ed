/** The working tree does what each release did. README.md says how to run and extend this. */
import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { Folder } from "../support/command.ts";
import { CLIENTS } from "./clients.ts";
import { COMMANDS, runCommand } from "./commands.ts";
import { complaintsAbout, differencesOf } from "./differences.ts";
import { gridProbes } from "./grid.ts";
import { savingProbes } from "./saved.ts";
import { textProbes } from "./texts.ts";
import { RELEASES, WORKING_TREE } from "./versions.ts";

const ONLY = Deno.env.get("ONLY");

const here = (name) => join(import.meta.dirname, name);
const sourcesOf = (...names) => names.map((name) => Deno.readTextFileSync(here(name)));

/** Has observer.ts do a job on a version. */
function ask(version, job, probes = []) {
  return version.remember([job, probes, sourcesOf("observer.ts", "clients.ts")], async () => {
    using folder = new Folder();
    const command = [...version.deno(here("observer.ts")), version.root, job];
    const { stdout, stderr, code } = await folder.run(command, { stdin: JSON.stringify(probes) });
    assertEquals(code, 0, `${version.name}: ${stderr}`);
    return JSON.parse(stdout);
  });
}

async function dialectsOf(release) {
  return [...new Set((await ask(release, "primitives")).map(({ dialect }) => dialect))];
}

const runPrograms = (version, probes) => ask(version, "programs", probes);

async function runCommands(version, probes) {
  const outcomes = [];
  for (const probe of probes) {
    const question = [probe, `${runCommand}`];
    outcomes.push(await version.remember(question, () => runCommand(version, probe)));
  }
  return outcomes;
}

function compare(part, probesOf, observe) {
  Deno.test(`${part}: as in each release`, async () => {
    const differences = [];
    // Releases have most of their probes in common, and the working tree need run those only once.
    const seen = new Map();
    for (const release of RELEASES) {
      const byKey = new Map(
        (await probesOf(release))
          .filter(({ name, since }) => release.has(since) && RegExp(ONLY ?? "").test(name))
          .map((probe) => [JSON.stringify(probe), probe]),
      );
      const unseen = [...byKey.keys()].filter((key) => !seen.has(key));
      const [outcomes, fresh] = await Promise.all([
        observe(release, [...byKey.values()]),
        observe(WORKING_TREE, unseen.map((key) => byKey.get(key))),
      ]);
      unseen.forEach((key, index) => seen.set(key, fresh[index]));
      [...byKey].forEach(([key, probe], index) => {
        differences.push(...differencesOf(release, probe, outcomes[index], seen.get(key)));
      });
    }
    assert(seen.size > 0 || ONLY !== undefined, "Nothing was compared");
    console.log(`${seen.size} probes, ${differences.length} differences`);
    const complaints = complaintsAbout(part, differences, ONLY === undefined);
    assert(complaints.length === 0, `\n${complaints.join("\n")}`);
  });
}

compare("primitives", async (release) => gridProbes(await ask(release, "primitives")), runPrograms);

compare("texts", async (release) => textProbes(await dialectsOf(release)), runPrograms);

compare("saved", async (release) => {
  const probes = savingProbes(await dialectsOf(release));
  return (await runPrograms(release, probes)).flatMap(({ files }, index) => {
    const { name, dialect, loading } = probes[index];
    // Not every dialect can run every program.
    return files === undefined ? [] : [{ name, dialect, files, ...loading }];
  });
}, runPrograms);

compare("library", () => CLIENTS, (version, probes) => ask(version, "clients", probes));

Deno.test("library: its clients still have the right types", async () => {
  using folder = new Folder();
  const config = join(WORKING_TREE.root, "deno.json");
  const check = [Deno.execPath(), "check", "-q", "--config", config, here("clients.ts")];
  assertEquals(await folder.run(check), { stdout: "", stderr: "", code: 0 });
});

compare("commands", () => COMMANDS, runCommands);
