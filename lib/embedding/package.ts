/** A program as `--compile` packs it, for an executable or a page. It is stored as JSON. */
import type { DialectName } from "../../primitives/dialects/mod.ts";
import type { World } from "../graphics/world.ts";

export interface PackedFile {
  /** Each path by which the program may ask for it. */
  readonly names: readonly string[];
  readonly base64: string;
}

export interface PackedProgram {
  /** The names of the files to run, in order, and then the instructions. */
  readonly programs: readonly string[];
  readonly instructions: readonly string[];
  readonly files: readonly PackedFile[];
  /** Where its library and the books' programs were. */
  readonly locations: { readonly library?: string | undefined; readonly books?: string };
  readonly dialect?: DialectName | undefined;
  readonly world?: World | undefined;
  readonly timeout?: number | undefined;
  readonly maxSteps?: number | undefined;
  readonly maxMemory?: number | undefined;
  readonly maxOutput?: number | undefined;
}

export function bytesOfBase64(base64: string): Uint8Array<ArrayBuffer> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function* unpacked({ files }: PackedProgram): Generator<[name: string, bytes: Uint8Array]> {
  for (const { names, base64 } of files) {
    const bytes = bytesOfBase64(base64);
    for (const name of names) yield [name, bytes];
  }
}
