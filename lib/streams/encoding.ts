/**
 * Text files as people save them. A byte-order mark decides the encoding. Without one, text is
 * UTF-8 unless it plainly is not, and a stray byte in UTF-8 is read as Windows-1252.
 */
import { HostError } from "../host/host.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

export interface Detected {
  readonly encoding: Encoding;
  /** The length of the byte-order mark. */
  readonly markLength: number;
}

const decoders = new Map<Encoding, TextDecoder>();
const encoder = new TextEncoder();

export function decodeAs(encoding: Encoding, bytes: Uint8Array): string {
  let decoder = decoders.get(encoding);
  if (decoder === undefined) {
    decoders.set(encoding, decoder = new TextDecoder(encoding, { ignoreBOM: true }));
  }
  return decoder.decode(bytes);
}

/** The length that a UTF-8 sequence claims by its first byte. */
export function claimedLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The length of the UTF-8 sequence at `start`, or 0 if it is not a valid one. */
export function sequenceLength(bytes: Uint8Array, start: number, end: number): number {
  const lead = bytes[start];
  const length = claimedLength(lead);
  if (length === 1 || start + length > end) return lead < 0x80 ? 1 : 0;
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[start + 1] < least || bytes[start + 1] > most) return 0;
  for (let index = 2; index < length; index++) if ((bytes[start + index] & 0xc0) !== 0x80) return 0;
  return length;
}

export function decode(encoding: Encoding, bytes: Uint8Array): string {
  const text = decodeAs(encoding, bytes);
  if (encoding !== "utf-8" || !text.includes("\ufffd")) return text;
  const pieces: string[] = [];
  for (let index = 0; index < bytes.length;) {
    const start = index;
    const isValid = sequenceLength(bytes, index, bytes.length) > 0;
    while (index < bytes.length) {
      const length = sequenceLength(bytes, index, bytes.length);
      if (length > 0 !== isValid) break;
      index += length || 1;
    }
    pieces.push(decodeAs(isValid ? "utf-8" : "windows-1252", bytes.subarray(start, index)));
  }
  return pieces.join("");
}

/** Tells UTF-8 from Windows-1252. Undefined if the bytes are all ASCII. */
export function guessByteEncoding(bytes: Uint8Array, isWhole: boolean): Encoding | undefined {
  const text = decodeAs("utf-8", bytes);
  if (!text.includes("\ufffd")) return text.length === bytes.length ? undefined : "utf-8";
  let [valid, stray] = [0, 0];
  // The sample may end part-way through a character.
  for (let index = 0; index < bytes.length - (isWhole ? 0 : 3);) {
    const length = sequenceLength(bytes, index, bytes.length);
    if (length === 0) stray++;
    else if (length > 1) valid++;
    index += length || 1;
  }
  return stray > valid ? "windows-1252" : valid > 0 ? "utf-8" : undefined;
}

/** Unmarked UTF-16 of mostly Latin text has a zero in every other byte. */
function guessWideEncoding(bytes: Uint8Array): Encoding | undefined {
  const pairs = Math.min(bytes.length >> 1, 512);
  const zeros = [0, 0];
  for (let index = 0; index < pairs * 2; index++) if (bytes[index] === 0) zeros[index & 1]++;
  if (pairs < 2 || Math.max(...zeros) <= pairs / 2 || Math.min(...zeros) > pairs / 16) return;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Undefined if the start of the file is plain ASCII. */
export function detect(start: Uint8Array, isWhole: boolean): Detected | undefined {
  const [a, b, c] = start;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { encoding: "utf-8", markLength: 3 };
  if (a === 0xff && b === 0xfe) return { encoding: "utf-16le", markLength: 2 };
  if (a === 0xfe && b === 0xff) return { encoding: "utf-16be", markLength: 2 };
  const encoding = guessWideEncoding(start) ?? guessByteEncoding(start, isWhole);
  return encoding && { encoding, markLength: 0 };
}

let windows1252Characters: string | undefined;

export function encode(encoding: Encoding, text: string): Uint8Array {
  if (encoding === "utf-8") return encoder.encode(text);
  if (encoding === "windows-1252") {
    const table = windows1252Characters ??= decodeAs(
      encoding,
      Uint8Array.from({ length: 256 }, (_, byte) => byte),
    );
    return Uint8Array.from(text, (char) => {
      const byte = table.indexOf(char);
      if (byte >= 0) return byte;
      throw new HostError("failed", `The file is in Windows-1252, which has no ${char}`);
    });
  }
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let index = 0; index < text.length; index++) {
    view.setUint16(index * 2, text.charCodeAt(index), encoding === "utf-16le");
  }
  return new Uint8Array(view.buffer);
}
