import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { finish } from "../../lib/data/work.ts";
import { compareFigures } from "../../lib/testing/figures/comparison.ts";
import { figureOf } from "../../lib/testing/figures/figure.ts";
import { SETTINGS } from "../support/arbitraries.ts";
import { marksOf } from "../support/marking.ts";

const PEN = { paint: "#ffffff", width: 1, mode: "paint", dashes: [] };
const ANY = { place: true, heading: true, size: true };

function figure(strokes) {
  const marks = strokes.map((points) => ({ kind: "line", pen: PEN, points }));
  return finish(figureOf({ marks, background: { percentages: [0, 0, 0] } }));
}

const compare = (a, b, freedom = {}) => finish(compareFigures(figure(a), figure(b), freedom));
const pointAt = ([x1, y1, x2, y2], share) => [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];

function distance([x, y], stroke) {
  const [x1, y1, x2, y2] = stroke;
  const share = ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2);
  const [nearX, nearY] = pointAt(stroke, Math.min(Math.max(share, 0), 1));
  return Math.hypot(x - nearX, y - nearY);
}

/** A coarse grid makes strokes meet and overlap often. */
const coordinate = fc.oneof(
  fc.integer({ min: -3, max: 3 }).map((n) => n * 40),
  fc.integer({ min: -1500, max: 1500 }).map((n) => n / 10),
);
const stroke = fc.tuple(coordinate, coordinate, coordinate, coordinate)
  .filter(([x1, y1, x2, y2]) => Math.hypot(x2 - x1, y2 - y1) > 5);
const strokes = fc.array(stroke, { minLength: 1, maxLength: 12 });

/** Some strokes, and the same split, reversed, retraced and shuffled. */
const redrawn = strokes.chain((all) =>
  fc.tuple(
    ...all.map((one) =>
      fc.tuple(fc.uniqueArray(fc.integer({ min: 1, max: 99 }), { maxLength: 3 }), fc.nat(2))
        .map(([cuts, way]) => {
          const shares = [0, ...cuts.sort((a, b) => a - b), 100].map((n) => pointAt(one, n / 100));
          const forwards = shares.slice(1).map((end, at) => [...shares[at], ...end]);
          const backwards = shares.slice(1).map((end, at) => [...end, ...shares[at]]);
          return [forwards, backwards, [...backwards, one]][way];
        })
    ),
  ).chain((parts) => {
    const pieces = parts.flat();
    return fc.tuple(fc.constant(all), fc.shuffledSubarray(pieces, { minLength: pieces.length }));
  })
);

Deno.test("property: shuffling, splitting, reversing and retracing keep a figure", () => {
  fc.assert(fc.property(redrawn, ([a, b]) => compare(a, b).complaint === undefined), SETTINGS);
});

Deno.test("property: removing a stroke that nothing covers changes a figure", () => {
  fc.assert(
    fc.property(strokes, ([removed, ...rest]) => {
      const gaps = Array.from({ length: 301 }, (_, n) => pointAt(removed, n / 300))
        .map((point) => Math.min(...rest.map((other) => distance(point, other))));
      const { missing, extra } = compare([removed, ...rest], rest);
      if (Math.max(...gaps) > 1.001) assertEquals([missing.size, extra.size], [1, 0]);
      if (Math.max(...gaps) < 0.2) assertEquals([missing.size, extra.size], [0, 0]);
      assertEquals(compare(rest, [removed, ...rest]).extra.size, missing.size);
    }),
    SETTINGS,
  );
});

Deno.test("property: a figure is found in any place, heading and size that is allowed", () => {
  const change = fc.tuple(coordinate, coordinate, fc.nat(3599), fc.integer({ min: 2, max: 40 }));
  fc.assert(
    fc.property(redrawn, change, ([a, b], [dx, dy, turn, size]) => {
      const [cos, sin] = [Math.cos, Math.sin].map((of) => of(turn * Math.PI / 1800) * size / 10);
      const move = (x, y) => [x * cos - y * sin + dx, x * sin + y * cos + dy];
      const moved = b.map(([x1, y1, x2, y2]) => [...move(x1, y1), ...move(x2, y2)]);
      assertEquals(compare(a, moved, ANY).complaint, undefined);
    }),
    { ...SETTINGS, numRuns: Math.ceil(SETTINGS.numRuns / 5) },
  );
});

async function complaint(model, program, any) {
  const [answer, own] = [model, program].map((body) => `to go\n${body}\nend`);
  const { verdicts } = await marksOf("? ; it\n? go\n", own, { model: answer, any });
  return verdicts[0].failure?.message;
}

const SQUARE = "repeat 4 [fd 100 rt 90]";

Deno.test("how a figure was drawn does not count", async () => {
  for (
    const program of [
      "setpc 4 setpensize 9 rt 90 repeat 8 [fd 50 fd 50 lt 90]",
      "setxy 100.4 0 sety 100 setx 0 home",
      `${SQUARE} rt 45 fd 60 penerase bk 60`,
      `${SQUARE} rt 45 penreverse fd 60 bk 30 bk 30`,
      `fd 500 clearscreen ${SQUARE} pu fd 30`,
    ]
  ) assertEquals(await complaint(SQUARE, program), undefined, program);
  assertEquals(
    await complaint("arc 360 57.3", "pu setxy -57.3 -0.5 pd repeat 360 [fd 1 rt 1]"),
    undefined,
  );
  assertEquals(await complaint("pu fd 50 pd fd 50", "home pu fd 50 pd fd 50"), undefined);
});

Deno.test("what is missing or extra is named", async () => {
  const spike = "setxy 0 200 setxy 10 0 home";
  const filled = `filled 4 [${SQUARE}]`;
  for (
    const [model, program, expected] of [
      [SQUARE, "repeat 3 [fd 100 rt 90]", "The drawing lacks about 98 steps of line."],
      [SQUARE, `${SQUARE} penerase fd 100`, "The drawing lacks about 99 steps of line."],
      [SQUARE, `${SQUARE} bk 11`, "It has about 10 steps of line that the model does not."],
      [SQUARE, `pu ${SQUARE}`, "It drew nothing."],
      [filled, SQUARE, "The drawing lacks a filled area."],
      [filled, `setpensize 6 ${SQUARE} pu setxy 50 50 fill`, undefined],
      [`filled 4 [${spike}]`, `${spike} pu setxy 3 10 fill`, undefined],
      [filled, `${SQUARE} pu setxy -50 50 fill`, /lacks a filled area. It has a filled area/],
      ['label "a fd 9', 'setpc 2 label "a fd 9', undefined],
      ['label "a fd 9', 'label "b fd 9', /lacks the label "a". It has the label "b"/],
      ['label "a fd 9', 'fd 9 label "a', /lacks the label "a"/],
    ]
  ) {
    const actual = await complaint(model, program);
    if (expected instanceof RegExp) assert(expected.test(actual), actual);
    else assertEquals(actual, expected, program);
  }
});

Deno.test("each freedom allows its own change, and no other", async () => {
  const flag = (size) => `fd ${size} repeat 3 [rt 120 fd ${size / 2}]`;
  const programs = {
    place: `pu setxy 30 40 pd ${flag(100)}`,
    heading: `rt 37.5 ${flag(100)}`,
    size: flag(40),
  };
  for (const freedom of Object.keys(programs)) {
    for (const [change, program] of Object.entries(programs)) {
      const isSame = await complaint(flag(100), program, { [freedom]: true }) === undefined;
      assertEquals(isSame, change === freedom, `${change}, with any ${freedom}`);
    }
  }
  assert(await complaint(flag(100), flag(100).replace("rt", "lt"), ANY), "a mirror image");
});

Deno.test("a heading is found from a small detail, and a wrong figure is still laid over", async () => {
  const clock = "arc 360 100 pu fd 60 pd fd 5";
  assertEquals(await complaint(clock, `rt 211 ${clock}`, ANY), undefined);
  const open = "rt 20 pu fd 30 pd repeat 3 [fd 50 rt 90]";
  assert(/^The drawing lacks about 9\d steps of line.$/.test(await complaint(SQUARE, open, ANY)));
});
