/**
 * The program that an executable carries. Either `deno compile` has put it beside the main module,
 * or it has been added to the end of a copy of Parley's own executable:
 *
 *     executable | JSON | its length, 8 bytes | MARK | perhaps Deno's trailer
 *
 * Up to version 2.8, Deno on Linux finds its own payload by 16 bytes at the very end, which say how
 * far back that starts. So they are repeated, with the new distance.
 */
import type { PackedProgram } from "../../embedding/package.ts";
import { concatenate, ignoringErrors } from "../../host/host.ts";
import type { Options } from "../options.ts";

export type Payload = PackedProgram & Pick<Options, "permissions" | "picture">;

export const PAYLOAD_FILE = "program.json";
const MARK = "parley:1";
const FOOTER_LENGTH = 16;
const TRAILER_LENGTH = 16;
const TRAILER_MAGIC = 0x501e;

function readEnd(file: Deno.FsFile, distance: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  file.seekSync(-distance, Deno.SeekMode.End);
  for (let done = 0, count = 1; done < length && count > 0; done += count) {
    count = file.readSync(bytes.subarray(done)) ?? 0;
  }
  return bytes;
}

function trailerOf(file: Deno.FsFile): Uint8Array<ArrayBuffer> {
  const end = readEnd(file, TRAILER_LENGTH, TRAILER_LENGTH);
  return new DataView(end.buffer).getUint32(0, true) === TRAILER_MAGIC ? end : new Uint8Array();
}

/** What to add to the end of a copy of this executable. */
export function appendixFor(payload: Payload): Uint8Array {
  using file = Deno.openSync(Deno.execPath());
  const encoder = new TextEncoder();
  const json = encoder.encode(JSON.stringify(payload));
  const footer = encoder.encode(MARK.padStart(FOOTER_LENGTH));
  new DataView(footer.buffer).setBigUint64(0, BigInt(json.length), true);
  const trailer = trailerOf(file);
  if (trailer.length > 0) {
    const view = new DataView(trailer.buffer);
    view.setBigUint64(
      8,
      view.getBigUint64(8, true) + BigInt(json.length + FOOTER_LENGTH + TRAILER_LENGTH),
      true,
    );
  }
  return concatenate([json, footer, trailer]);
}

function appendedText(): string | undefined {
  using file = Deno.openSync(Deno.execPath());
  const distance = trailerOf(file).length + FOOTER_LENGTH;
  const footer = readEnd(file, distance, FOOTER_LENGTH);
  const decoder = new TextDecoder();
  if (decoder.decode(footer.subarray(-MARK.length)) !== MARK) return undefined;
  const length = Number(new DataView(footer.buffer).getBigUint64(0, true));
  return decoder.decode(readEnd(file, distance + length, length));
}

/** Undefined if this is Parley itself. */
export function readPayload(): Payload | undefined {
  if (!Deno.build.standalone) return undefined;
  const text = ignoringErrors(appendedText) ??
    ignoringErrors(() => Deno.readTextFileSync(new URL(PAYLOAD_FILE, Deno.mainModule)));
  return text === undefined ? undefined : JSON.parse(text);
}
