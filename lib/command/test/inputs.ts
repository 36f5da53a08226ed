/** Reads what `logo --test` is given. That is all done before the sandbox is entered. */
import { decodeSource } from "../../analysis/source.ts";
import { toHostError } from "../../host/deno/errors.ts";
import { ignoringErrors } from "../../host/host.ts";
import { dirname, isAbsolute, join } from "../../host/std.ts";
import { encode } from "../../streams/encoding.ts";
import type { Freedom } from "../../testing/figures/comparison.ts";
import type { Submission, SuppliedTest } from "../../testing/marking.ts";
import { type DataFile, parseTranscript, TranscriptError } from "../../testing/transcript.ts";
import { PROGRAM_NAME, UsageError } from "../arguments.ts";

const FREEDOMS = ["place", "heading", "size"];
/** In bytes. Something larger is a mistake, and would hold up the rest of the class. */
const LARGEST_PROGRAM = 5_000_000;

function readBytes(path: string): Uint8Array {
  try {
    return Deno.readFileSync(path);
  } catch (error) {
    throw new UsageError(`I can't open file ${path}: ${toHostError(error).message}`);
  }
}

function readText(path: string, kind: string): string {
  const text = decodeSource(readBytes(path));
  // Old Windows editors end a file with Ctrl-Z.
  if (!text.includes("\0")) return text.replace(/\x1a$/, "");
  throw new UsageError(`I can't open file ${path}: it is a binary file, not ${kind}`);
}

export function readTests(path: string): SuppliedTest[] {
  const contents = new Map<DataFile, Uint8Array>();
  const read = ({ name, lines, line }: DataFile): Uint8Array => {
    if (lines.length > 0) return encode("utf-8", `${lines.join("\n")}\n`);
    try {
      return readBytes(isAbsolute(name) ? name : join(dirname(path), name));
    } catch (error) {
      throw error instanceof UsageError ? new TranscriptError(error.message, line) : error;
    }
  };
  try {
    return parseTranscript(readText(path, "a transcript")).map((test) => {
      for (const file of test.files) if (!contents.has(file)) contents.set(file, read(file));
      const data = test.files.map((file) => [file.name, contents.get(file) as Uint8Array] as const);
      return { ...test, data: new Map(data) };
    });
  } catch (error) {
    if (!(error instanceof TranscriptError)) throw error;
    throw new UsageError(`${path}${error.line ? `:${error.line}` : ""}: ${error.message}`);
  }
}

export function readModel(file: string): Submission {
  return { file, text: readText(file, "a Logo program") };
}

/** One student's unreadable file must not cost the others their marks. */
function readProgram(file: string): Submission {
  try {
    if ((ignoringErrors(() => Deno.statSync(file).size) ?? 0) <= LARGEST_PROGRAM) {
      return readModel(file);
    }
    throw new UsageError(`I can't open file ${file}: it has more than ${LARGEST_PROGRAM} bytes`);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { file, text: "", problem: `${error.message}.` };
  }
}

/** At any depth, since a school's system often gives each student a folder. */
function programsIn(folder: string): string[] {
  return [...Deno.readDirSync(folder)]
    .filter(({ name }) => !name.startsWith("."))
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap(({ name, isDirectory }) => {
      if (isDirectory) return programsIn(join(folder, name));
      return PROGRAM_NAME.test(`./${name}`) ? [join(folder, name)] : [];
    });
}

/** A folder stands for the programs in it, as Windows has no shell that expands `*.lg`. */
export function readPrograms(paths: readonly string[]): Submission[] {
  const files = paths.flatMap((path) => {
    if (!ignoringErrors(() => Deno.statSync(path).isDirectory)) return [path];
    let found: string[];
    try {
      found = programsIn(path);
    } catch (error) {
      throw new UsageError(`I can't list folder ${path}: ${toHostError(error).message}`);
    }
    if (found.length > 0) return found;
    throw new UsageError(`${path} holds no program whose name ends in .lg, .logo or .lgo`);
  });
  return files.map(readProgram);
}

export function toFreedom(list: string | undefined): Freedom {
  const names = list?.split(",").map((name) => name.trim()) ?? [];
  const odd = names.find((name) => !FREEDOMS.includes(name));
  if (odd === undefined) return Object.fromEntries(names.map((name) => [name, true]));
  throw new UsageError(`--any takes place, heading or size, with commas between, not "${odd}"`);
}
