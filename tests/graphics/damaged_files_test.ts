import { assert, assertEquals, assertMatch } from "@std/assert";
import fc from "fast-check";
import { fromBmp, toBmp } from "../../lib/graphics/formats/bmp.ts";
import { fromGif, toGif } from "../../lib/graphics/formats/gif.ts";
import { UnreadableImage } from "../../lib/graphics/formats/unreadable.ts";
import { concatenate } from "../../lib/host/host.ts";
import { Folder } from "../support/command.ts";
import { capture, errorOf, rejection } from "../support/logo.ts";

const fixture = (name) => Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const SEEDED = { seed: 23, numRuns: 300 };

Deno.test("a GIF with one bit changed is error 18, and prints nothing", async () => {
  using folder = new Folder();
  for (const name of ["looping.gif", "short.gif"]) {
    Deno.writeFileSync(`${folder.path}/${name}`, fixture(name));
    const program = `catch "error [gifload "${name}] print first error`;
    const result = await folder.logo(["--dialect=fmslogo", "-e", program]);
    assertEquals(result, { stdout: "18\n", stderr: "", code: 0 });
  }
});

const sides = fc.integer({ min: 1, max: 90 });
const bitmaps = fc.tuple(sides, sides, fc.integer({ min: 1, max: 256 }), fc.nat(9999))
  .map(([width, height, colors, seed]) => {
    const colorAt = (index) => (Math.imul(index + seed, index * 2654435761) >>> 12) % colors;
    const pixels = Int32Array.from(
      { length: width * height },
      (_, i) => ~(colorAt(i) * 0x10305 & 0xffffff),
    );
    return { width, height, pixels };
  });
const damage = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { maxLength: 3 });

for (
  const [kind, write, read] of [
    ["GIF", (bitmap) => concatenate(toGif(bitmap, {})), fromGif],
    ["BMP", toBmp, fromBmp],
  ]
) {
  Deno.test(`property: a ${kind} file gives its bitmap back, and is refused if cut short`, () => {
    fc.assert(
      fc.property(bitmaps, fc.nat(), (bitmap, cut) => {
        const bytes = write(bitmap);
        const { pixels, ...size } = read(bytes, 1e4);
        assertEquals(size, { width: bitmap.width, height: bitmap.height });
        assert(pixels.every((pixel, index) => pixel === bitmap.pixels[index]));
        try {
          read(bytes.subarray(0, cut % (bytes.length - 1)), 1e4);
        } catch (error) {
          return error instanceof UnreadableImage;
        }
        return false;
      }),
      SEEDED,
    );
  });

  Deno.test(`property: a damaged ${kind} file is refused, or is a bitmap within the limit`, () => {
    fc.assert(
      fc.property(bitmaps, damage, fc.boolean(), (bitmap, changes, isInHeader) => {
        const bytes = write(bitmap);
        for (const [at, bits] of changes) bytes[at % (isInHeader ? 54 : bytes.length)] ^= bits;
        try {
          const { width, height, pixels } = read(bytes, 1e4);
          return pixels.length === width * height && pixels.length <= 1e4;
        } catch (error) {
          return error instanceof UnreadableImage;
        }
      }),
      SEEDED,
    );
  });
}

Deno.test("a picture file that would fill the memory is refused as it is read", async () => {
  for (
    const [marks, code] of [
      ["[".repeat(400_000), 18],
      [`[${"{},".repeat(140_000)}0]`, 1],
      [`"${"\\n".repeat(200_000)}"`, 1],
    ]
  ) {
    const files = { a: `{"format":"parley-picture","version":1,"marks":${marks}}` };
    assertEquals((await errorOf('loadpict "a', { files, limits: { memory: 1e6 } })).code, code);
  }
});

Deno.test("a picture whose pen is absurdly wide can still be stopped while it is rendered", async () => {
  const pen = { paint: "#ffffff", width: 1e9, mode: "paint", dashes: [0.02] };
  const picture = JSON.parse(new TextDecoder().decode(fixture("picture-1.pict")));
  picture.marks = [{ kind: "line", pen, points: [0, -1e9, 0, 1e9] }];
  await using logo = capture({ files: { a: JSON.stringify(picture) } });
  await logo.run('loadpict "a');
  const stopped = await rejection(logo.run('pngpict "b', { maxSteps: 5000 }));
  assertMatch(stopped.message, /step limit/);
});
