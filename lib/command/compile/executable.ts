/** Makes an executable of a program: by copying Parley's own, or else with `deno compile`. */
import V8_FLAGS from "../../../bin/v8_flags.cjs";
import { BUILT_FOLDER } from "../../host/deno/built.ts";
import { join } from "../../host/std.ts";
import { PLAYER_FILE } from "./page.ts";
import { appendixFor, type Payload, PAYLOAD_FILE } from "./payload.ts";

/** The module of a built command that Deno is given to run. */
export const LOADER = "logo.js";

/** Puts the built command in a folder. From the source, it is built now. */
async function copyCommand(folder: string): Promise<void> {
  if (BUILT_FOLDER === undefined) {
    // Naming the builder outright would put the bundler in every build.
    const builder = new URL("../../../scripts/command.ts", import.meta.url);
    const { buildCommand } = await import(builder.href) as {
      buildCommand(folder: string): Promise<string>;
    };
    return void await buildCommand(folder);
  }
  for (const { name, isFile } of Deno.readDirSync(BUILT_FOLDER)) {
    if (isFile) {
      Deno.writeFileSync(join(folder, name), Deno.readFileSync(new URL(name, BUILT_FOLDER)));
    }
  }
}

async function compileWithDeno(payload: Payload, output: string): Promise<void> {
  const folder = Deno.makeTempDirSync();
  try {
    await copyCommand(folder);
    Deno.writeTextFileSync(join(folder, PAYLOAD_FILE), JSON.stringify(payload));
    const data = Array.from(Deno.readDirSync(folder), ({ name }) => name).filter((name) =>
      name !== LOADER && name !== PLAYER_FILE
    );
    const args = [
      ...compileFlags(data.map((name) => join(folder, name))),
      `--output=${output}`,
      join(folder, LOADER),
    ];
    const deno = Deno.build.standalone ? "deno" : Deno.execPath();
    const run = async () =>
      await new Deno.Command(deno, {
        args,
        cwd: folder,
        env: { NO_COLOR: "1", RUST_BACKTRACE: "0" },
      }).output();
    const result = await run().catch(() => undefined);
    if (result === undefined) {
      throw new Error("on macOS, making an executable needs deno on the PATH, to sign it");
    }
    if (result.success) return;
    const reason = new TextDecoder().decode(result.stderr).trim().split("\n").at(-1)?.trim();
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
