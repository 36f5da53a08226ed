/** Makes an executable of a program: by copying Parley's own, or else with `deno compile`. */
import V8_FLAGS from "../../../bin/v8_flags.cjs";
import { BUILT_FOLDER } from "../../host/deno/built.ts";
import { join } from "../../host/std.ts";
import { appendixFor, type Payload, PAYLOAD_FILE } from "./payload.ts";

/** The module that starts a built command, and the files of that which a program has no use for. */
const LOADER = "logo.js";
const UNNEEDED = /^parley-player|^LICENSES/;

/** Puts the command in a folder, and gives its main module. */
function copyCommand(folder: string): string {
  const main = join(folder, LOADER);
  if (BUILT_FOLDER === undefined) {
    const command = JSON.stringify(new URL("../command.ts", import.meta.url));
    Deno.writeTextFileSync(
      main,
      `import { runCommand } from ${command};\nDeno.exit(await runCommand(Deno.args));\n`,
    );
    return main;
  }
  for (const { name, isFile } of Deno.readDirSync(BUILT_FOLDER)) {
    if (isFile && !UNNEEDED.test(name)) {
      Deno.writeFileSync(join(folder, name), Deno.readFileSync(new URL(name, BUILT_FOLDER)));
    }
  }
  return main;
}

async function compileWithDeno(payload: Payload, output: string): Promise<void> {
  const folder = Deno.makeTempDirSync();
  try {
    const main = copyCommand(folder);
    Deno.writeTextFileSync(join(folder, PAYLOAD_FILE), JSON.stringify(payload));
    const data = Array.from(Deno.readDirSync(folder), ({ name }) => name).filter((name) =>
      name !== LOADER
    );
    const args = [
      ...compileFlags(data.map((name) => join(folder, name))),
      `--output=${output}`,
      main,
    ];
    const deno = Deno.build.standalone ? "deno" : Deno.execPath();
    const run = async () =>
      await new Deno.Command(deno, { args, cwd: folder, env: { NO_COLOR: "1" } }).output();
    const result = await run().catch(() => undefined);
    if (result === undefined) {
      throw new Error("on macOS, making an executable needs deno on the PATH, to sign it");
    }
    if (result.success) return;
    const reason = new TextDecoder().decode(result.stderr).trim().split("\n", 1)[0];
    throw new Error(
      `deno compile failed: ${reason}\nIt downloads a runtime the first time. With no network, use Parley's own executable, or make a page with -o NAME.html`,
    );
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** The start of the `deno` command that links Parley, with these data files. */
export function compileFlags(data: readonly string[]): string[] {
  return [
    ...["compile", "--quiet", "--allow-all"],
    // A permission that the sandbox has given up is then refused, and never asked for.
    "--no-prompt",
    ...["--no-code-cache", "--no-check", "--no-config", `--v8-flags=${V8_FLAGS.join(",")}`],
    ...data.map((path) => `--include=${path}`),
  ];
}

/** `output` is an absolute path. */
export async function writeExecutable(payload: Payload, output: string): Promise<void> {
  // Adding to a Mac's executable would spoil its signature.
  if (!Deno.build.standalone || Deno.build.os === "darwin") {
    return await compileWithDeno(payload, output);
  }
  await Deno.copyFile(Deno.execPath(), output);
  if (Deno.build.os !== "windows") await Deno.chmod(output, 0o755);
  await Deno.writeFile(output, appendixFor(payload), { append: true });
}
