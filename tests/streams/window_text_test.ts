import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { decode, sequenceLength } from "../../lib/streams/encoding.ts";
import { WindowText } from "../../lib/streams/window_text.ts";
import { SETTINGS } from "../support/arbitraries.ts";

const bytesOf = (text) => [...new TextEncoder().encode(text)];
const valid = fc.constantFrom(...["a", "\r\n", "é", "€", "😀", "x".repeat(300)].map(bytesOf));
const damaged = fc.constantFrom([0xe9], [0x80], [0xf0, 0x9f], bytesOf("\ufffd"));
const pieces = fc.array(fc.oneof({ arbitrary: valid, weight: 20 }, damaged), { maxLength: 40 });

Deno.test("property: text cut from a window is what decoding those bytes gives", () => {
  let cuts = 0;
  const encodings = fc.constantFrom("utf-8", "utf-8", "windows-1252", "bytes");
  const moves = fc.infiniteStream(fc.tuple(fc.boolean(), fc.nat(400)));
  fc.assert(
    fc.property(pieces, encodings, moves, (parts, encoding, steps) => {
      const bytes = new Uint8Array(parts.flat());
      const text = new WindowText(encoding, bytes);
      for (let start = 0, end = 0; start < bytes.length; start = end) {
        const [isTaken, length] = steps.next().value;
        const least = Math.min(start + Math.max(length, 1), bytes.length);
        while (end < least) end += sequenceLength(bytes, end, bytes.length) || 1;
        const cut = isTaken ? text.between(start, end) : undefined;
        if (cut === undefined) continue;
        assertEquals(cut, decode(encoding, bytes.subarray(start, end)));
        if (!text.isAscii) cuts++;
      }
    }),
    SETTINGS,
  );
  assert(cuts > 10);
});
