import { assert, assertEquals, assertMatch } from "@std/assert";
import fc from "fast-check";
import { Drawing } from "../../lib/graphics/drawing.ts";
import { loadWriter, writeImage } from "../../lib/graphics/formats/export.ts";
import { readPicture, writePicture } from "../../lib/graphics/formats/picture_file.ts";
import { Raster } from "../../lib/graphics/raster/raster.ts";
import { wholeView } from "../../lib/graphics/view.ts";
import { concatenate } from "../../lib/host/host.ts";
import { Folder, linuxTest } from "../support/command.ts";
import { capture, errorOf, rejection } from "../support/logo.ts";
import { BLACK, colorsIn, colorsOf, RED, svgOf, WHITE } from "../support/pictures.ts";
import { Pty } from "../support/pty.ts";

const PEN = { paint: "#ffffff", width: 1, mode: "paint", dashes: [] };
const SEEDED = { seed: 12, numRuns: 60 };

/** Runs work that needs no font, and counts its pauses. */
function finish(work) {
  for (let pauses = 0, step = work.next();; pauses++, step = work.next()) {
    if (step.done) return { pauses, value: step.value };
  }
}

function drawingOf(...marks) {
  const drawing = new Drawing();
  for (const mark of marks) drawing.add(mark);
  return drawing;
}

function rasterOf(drawing, isCrisp = false) {
  const raster = new Raster(undefined, wholeView(drawing.world), { isCrisp, hasLabels: false });
  finish(raster.catchUp(drawing));
  return raster;
}

function star(count) {
  return Array.from({ length: count }, (_, i) => [250 * Math.sin(i * 2), 250 * Math.cos(i * 2)])
    .flat();
}

const HUGE_MARKS = {
  line: (count) => ({ kind: "line", pen: PEN, points: star(count) }),
  polygon: (count) => ({ kind: "polygon", paint: "#ff0000", points: star(count) }),
  region: (count) => ({
    kind: "region",
    paint: "#ff0000",
    runs: Array.from({ length: count }, (_, i) => [-400, i % 200, 800]).flat(),
  }),
};

Deno.test("every writer pauses within one huge mark, as often as it is long", async () => {
  for (const [kind, make] of Object.entries(HUGE_MARKS)) {
    for (const format of ["png", "svg", "eps", "savepict"]) {
      const pauses = [];
      for (const count of [20_000, 60_000]) {
        const drawing = drawingOf(make(count));
        const work = format === "savepict"
          ? writePicture(drawing, [])
          : writeImage(await loadWriter(undefined, format), drawing);
        pauses.push(finish(work).pauses);
      }
      const growth = pauses[1] / pauses[0];
      assert(pauses[0] >= 3 && growth > 2 && growth < 4, `${kind} as ${format}: ${pauses}`);
    }
  }
});

Deno.test("one wide line of fine dashes is rendered with pauses", () => {
  const pen = { ...PEN, width: 10_000, dashes: [0.5] };
  const drawing = drawingOf({ kind: "line", pen, points: [-400, -300, 400, 300] });
  const raster = new Raster(undefined, wholeView(drawing.world), {});
  assert(finish(raster.catchUp(drawing)).pauses > 10);
});

Deno.test("a large saved picture is read with pauses, and comes back the same", () => {
  const drawing = drawingOf(...Object.values(HUGE_MARKS).map((make) => make(10_000)));
  const bytes = concatenate(finish(writePicture(drawing, [])).value);
  const { pauses, value } = finish(
    readPicture(new TextDecoder().decode(bytes).match(/.{1,50000}/gs), Infinity),
  );
  assert(pauses > 10);
  assertEquals(JSON.stringify(value.drawing.marks), JSON.stringify(drawing.marks));
});

const coordinate = fc.integer({ min: -4500, max: 4500 }).map((tenths) => tenths / 10);
const points = fc.array(fc.tuple(coordinate, coordinate), { minLength: 2, maxLength: 6 });
const widths = fc.constantFrom(1, 2, 7.5, 40);

Deno.test("following a drawing as it grows gives the same image as rendering it once", async () => {
  const pens = fc.record({ width: widths, dashes: fc.constantFrom([], [9, 4, 2]) });
  await fc.assert(
    fc.asyncProperty(
      points,
      pens,
      fc.constantFrom("png", "svg"),
      async (corners, style, format) => {
        const [drawing, pen] = [new Drawing(), { ...PEN, ...style }];
        const following = await loadWriter(undefined, format);
        drawing.addSegment(pen, 1, 2, 30, 40);
        finish(following.catchUp(drawing));
        drawing.clear();
        for (const [index, corner] of corners.slice(1).entries()) {
          drawing.addSegment(pen, ...corners[index], ...corner);
          finish(following.catchUp(drawing));
        }
        drawing.background = { percentages: [10, 20, 30] };
        const [grown, once] = [following, await loadWriter(undefined, format)]
          .map((writer) => concatenate(finish(writeImage(writer, drawing)).value));
        assertEquals(grown, once);
      },
    ),
    { ...SEEDED, numRuns: 15 },
  );
});

Deno.test("a line inks what is nearer than its radius, and nothing further", () => {
  fc.assert(
    fc.property(points, widths, fc.boolean(), ([[x1, y1], [x2, y2]], width, isCrisp) => {
      const line = { kind: "line", pen: { ...PEN, width }, points: [x1, y1, x2, y2] };
      const pixels = rasterOf(drawingOf(line), isCrisp).copyPixels();
      const [dx, dy] = [x2 - x1, y2 - y1];
      for (let index = 0; index < pixels.length; index++) {
        const x = index % 800 - 400 - x1, y = 300 - Math.floor(index / 800) - y1;
        const share = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
        const outside = Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2) - width / 2;
        const red = pixels[index] & 255;
        if (outside > 1 ? red > 0 : outside < -0.75 ? red < 255 : outside < -0.2 && red === 0) {
          throw new Error(`${red} at ${x + x1}, ${y + y1}`);
        }
      }
    }),
    SEEDED,
  );
});

Deno.test("a reversing line is undone by going back over it", () => {
  fc.assert(
    fc.property(points, widths, ([start, end], width) => {
      const pen = { ...PEN, width, mode: "reverse" };
      const lines = [[...start, ...end], [...end, ...start]]
        .map((points) => ({ kind: "line", pen, points }));
      assert(rasterOf(drawingOf(...lines)).copyPixels().every((pixel) => pixel << 8 === 0));
    }),
    SEEDED,
  );
});

Deno.test("FILL stays inside any regular polygon", async () => {
  const figures = fc.tuple(fc.integer({ min: 3, max: 200 }), coordinate, coordinate);
  await fc.assert(
    fc.asyncProperty(figures, async ([sides, turn, size]) => {
      const radius = 10 + Math.abs(size) / 2;
      const svg = await svgOf(
        `pu for [i 0 ${sides}] [make "a (${turn}) + :i * 360 / ${sides}
         setxy ${radius} * sin :a ${radius} * cos :a pd] pu home fill`,
      );
      assert(svg.includes("v1h") && !svg.includes("M-400.5"));
    }),
    SEEDED,
  );
});

Deno.test("an eraser and a reversing pen follow a background that is set later", async () => {
  const at = await colorsOf(
    "setpensize 9 fd 99 pe bk 20 pu home fill px rt 90 bk 50 cs" +
      " ppt fd 99 pe bk 20 pu home px rt 90 bk 50 setbg 4",
  );
  assertEquals([at(0, 50), at(0, 90), at(-30, 0)], [WHITE, RED, "0,255,255"]);
});

Deno.test("a signal stops each primitive that renders", async () => {
  for (const action of ['pngpict "a', 'svgpict "a', 'epspict "a', 'savepict "a', "fill"]) {
    await using logo = capture();
    const stopper = new AbortController();
    logo.define("arm", () => void setTimeout(() => stopper.abort("stopped")));
    // The first use loads code, which would let the signal in by itself.
    await logo.run(`${action} wait 1 setpensize 99 repeat 300000 [fd 300 rt 91.3]`);
    const running = logo.run(`arm ${action} print "finished`, { signal: stopper.signal });
    assertEquals([await rejection(running), logo.take()], ["stopped", ""], action);
  }
});

Deno.test("a label of any size takes little room", async () => {
  for (const grow of ["word :a :a", "list :a :a"]) {
    const svg = await svgOf(`make "a "x repeat 24 [make "a ${grow}] label :a`);
    assert(svg.length > 10_000 && svg.length < 11_000, grow);
  }
});

Deno.test("endless drawing meets the memory limit, as an error that can be caught", async () => {
  for (const drawing of ["forever [fd 1e9 rt 1]", "filled 4 [forever [fd 9 rt 1]]"]) {
    assertEquals((await errorOf(drawing, { limits: { memory: 5e6 } })).code, 1, drawing);
  }
  await using logo = capture({ limits: { memory: 5e6 } });
  await logo.run('catch "error [forever [arc 360 200]] cs fd 10 print first error');
  assertEquals(logo.take(), "1\n");
});

const ENDLESS =
  'pu setxy -150 -150 pd repeat 999 [fd 300 rt 91.3] print "drawn forever [fd 300 rt 91.3]';

linuxTest("a signal ends endless drawing, and leaves the picture so far", async () => {
  for (const flag of ["", "--picture=a.png"]) {
    await using pty = new Pty(`logo ${flag} -e '${ENDLESS}'; echo status $?`);
    await pty.shows(flag === "" ? /\u28ff/ : "drawn");
    pty.signal("SIGTERM");
    await pty.shows("status 143");
    if (flag === "") assertMatch(pty.text, /\u28ff/);
    else {
      const at = colorsIn(pty.folder.bytes("a.png"));
      assertEquals([at(-150, 0), at(0, 0)], [WHITE, BLACK]);
    }
  }
});

Deno.test("after a timeout, --picture is still written", async () => {
  using folder = new Folder();
  const { code, stderr } = await folder.logo(["--timeout=1", "--picture=a.png", "-e", ENDLESS]);
  assertEquals([code, colorsIn(folder.bytes("a.png"))(0, 0)], [1, BLACK]);
  assertMatch(stderr, /Stopped/);
});

Deno.test("an image that is finished early is still whole as a file", async () => {
  const drawing = drawingOf(HUGE_MARKS.polygon(50_000), HUGE_MARKS.line(9));
  const writer = await loadWriter(undefined, "svg");
  writer.catchUp(drawing).next();
  const svg = new TextDecoder().decode(concatenate(finish(writer.finish(drawing)).value));
  assertEquals([svg.endsWith('Z"/>\n</g>\n</svg>\n'), svg.includes("<path stroke")], [true, false]);
});
