/** The released commits, taken from git, and the working tree that is compared with them. */
import { createHash } from "node:crypto";
import { existsSync } from "@std/fs";
import { join } from "@std/path";
import { ROOT } from "../support/command.ts";

/** Oldest first. A release adds its commit here. */
const COMMITS = ["fb92fe8", "89b3626"];

/** Releases, and what they were seen to do. Neither changes, so both are kept between runs. */
const STORE = join(ROOT, "dist", "comparison");

function git(args, env = {}) {
  const { success, stderr } = new Deno.Command("git", { args, env, cwd: ROOT }).outputSync();
  if (success) return;
  throw new Error(
    `The comparison needs the commits ${COMMITS.join(" and ")}. In a shallow clone, run ` +
      `git fetch --unshallow.\ngit ${args.join(" ")}: ${new TextDecoder().decode(stderr)}`,
  );
}

function checkOut(commit) {
  git(["cat-file", "-e", `${commit}^{commit}`]);
  const root = join(STORE, commit);
  if (existsSync(root)) return root;
  Deno.mkdirSync(STORE, { recursive: true });
  const unfinished = Deno.makeTempDirSync({ dir: STORE });
  // An index of its own leaves the repository's untouched.
  const env = { GIT_INDEX_FILE: join(unfinished, ".index") };
  git(["read-tree", commit], env);
  git(["checkout-index", "--all", `--prefix=${unfinished}/`], env);
  Deno.renameSync(unfinished, root);
  return root;
}

class Version {
  constructor(readonly name, readonly root) {}

  /** The command that runs a script with this version's own packages. */
  deno(script) {
    return [Deno.execPath(), "run", "-q", "-A", "--config", join(this.root, "deno.json"), script];
  }

  /** Whether it has what came with that commit. Without one, it is as old as Parley. */
  has(commit = COMMITS[0]) {
    return this === WORKING_TREE || COMMITS.indexOf(this.name) >= COMMITS.indexOf(commit);
  }

  /** Gives what `observe` does, which for a release may depend only on `question`. */
  async remember(question, observe) {
    if (this === WORKING_TREE) return await observe();
    const key = createHash("sha256").update(JSON.stringify([Deno.version, question])).digest("hex");
    const path = join(STORE, `${this.name}-${key}.json`);
    if (!existsSync(path)) {
      Deno.writeTextFileSync(`${path}.part`, JSON.stringify(await observe()));
      Deno.renameSync(`${path}.part`, path);
    }
    return JSON.parse(Deno.readTextFileSync(path));
  }
}

export const WORKING_TREE = new Version("the working tree", ROOT);
export const RELEASES = COMMITS.map((commit) => new Version(commit, checkOut(commit)));
