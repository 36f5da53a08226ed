// @ts-check
/**
 * Runs after `npm pack`, and makes the tarball again with the library and the command freshly built.
 *
 * That is the job of a `prepack` or `prepare` script. But npm answers either by running a second
 * `npm install` inside a global install from git, which leaves a link to a deleted folder.
 */
const { execFileSync, execSync } = require("node:child_process");
const { resolve } = require("node:path");
const { env, execPath } = require("node:process");

// `npm publish` sends the tarball that it made first, so prepublishOnly builds them for it.
if (env.npm_command === "pack" && env.npm_config_dry_run !== "true") {
  execSync("npm run --silent dist", { stdio: ["ignore", 2, 2] });
  const destination = resolve(env.INIT_CWD ?? ".", env.npm_config_pack_destination ?? ".");
  const pack = ["pack", "--silent", "--ignore-scripts", `--pack-destination=${destination}`];
  execFileSync(execPath, [env.npm_execpath ?? "npm", ...pack], { stdio: ["ignore", "ignore", 2] });
}
