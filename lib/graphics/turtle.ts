/** The turtle, which records what it draws and knows nothing of how that is shown. */
import { type Color, Palette } from "../data/color.ts";
import { Fault } from "../data/errors.ts";
import { cosDegrees, sinDegrees } from "../data/trigonometry.ts";
import type { Machine } from "../machine/machine.ts";
import { Drawing, type Font, type Mark, type Paint, paintOf, type Pen } from "./drawing.ts";
import { clamp, CLIP_DISTANCE, exitShare, isWithin, sharesWithin, wrapped } from "./edges.ts";
import { FilledShape } from "./filled_shape.ts";
import type { World } from "./world.ts";

export type Edge = "wrap" | "window" | "fence";
export type ScreenMode = "textscreen" | "splitscreen" | "fullscreen";

/** After this many crossings, one move has covered all that it ever will. The rest is skipped. */
const MOST_WRAPS = 4000;
const MOST_CHORDS = 720;
const BYTES_PER_TURTLE = 200;

/** What each of several turtles has for itself. */
export interface Pose {
  /** On the drawing, that is after scrunching. */
  readonly x: number;
  readonly y: number;
  readonly heading: number;
  readonly isShown: boolean;
  readonly isDown: boolean;
}

/** How the Logo that a program was written for draws, where Logos differ. */
export interface TurtleConventions {
  readonly wrapsCurves?: boolean;
  /** In FILLED, only moves with the pen down count, arcs count too, and overlaps are filled. */
  readonly fillsAsCanvas?: boolean;
  /** A reversing pen inverts every bit, whatever its colour. */
  readonly reversesWholly?: boolean;
  /** The turtle stops at a fence with no error. */
  readonly stopsQuietly?: boolean;
}

function outOfBounds(): Fault {
  return new Fault(3, "turtle out of bounds");
}

/** Drawing so many chords of an arc is charged as one step. */
const CHORDS_PER_STEP = 8;

export class Turtle implements Pose {
  readonly drawing = new Drawing();
  x = 0;
  y = 0;
  heading = 0;
  scrunch: readonly [number, number] = [1, 1];
  isShown = true;
  isDown = true;
  edge: Edge = "wrap";
  screenMode: ScreenMode = "textscreen";
  labelHeight = 16;
  font: Font | undefined;
  /** Goes up with every command, so that a display can tell when to look again. */
  changes = 0;
  color: Color;
  pen: Pen;
  /** What FILL fills with, if not with the pen. */
  floodColor: Color | undefined;
  conventions: TurtleConventions = {};
  /** The turtles that are not taking commands, by number. */
  readonly others = new Map<number, Pose>();
  /** Is told of each straight move and each turn, before it is made. */
  onMotion: ((x1: number, y1: number, x2: number, y2: number, degrees: number) => void) | undefined;
  readonly #m: Machine;
  #outline: FilledShape | undefined;
  /** The point past the edge that the turtle was last sent to, if it wrapped to get there. */
  #asked: readonly [number, number] | undefined;

  constructor(m: Machine) {
    this.#m = m;
    this.color = m.state(Palette).color(7);
    this.pen = { paint: paintOf(this.color), width: 1, mode: "paint", dashes: [] };
  }

  bytesHeld(): number {
    return this.drawing.bytes + (this.#outline?.bytes ?? 0) + this.others.size * BYTES_PER_TURTLE;
  }

  get pose(): Pose {
    const { x, y, heading, isShown, isDown } = this;
    return { x, y, heading, isShown, isDown };
  }

  /** Takes another turtle's place, without drawing. */
  set pose({ x, y, heading, isShown, isDown }: Pose) {
    Object.assign(this, { x, y, heading, isShown, isDown });
    this.setEdge(this.edge);
  }

  /** The colour of labels and floods. */
  get ink(): Paint {
    return paintOf(this.pen.mode === "erase" ? this.drawing.background : this.color);
  }

  get isOutlining(): boolean {
    return this.#outline !== undefined;
  }

  get #target(): Drawing {
    return this.#outline?.overlay ?? this.drawing;
  }

  get #right(): number {
    return this.drawing.world.width / 2;
  }

  get #top(): number {
    return this.drawing.world.height / 2;
  }

  setColor(color: Color): void {
    this.color = color;
    const inverts = this.pen.mode === "reverse" && this.conventions.reversesWholly;
    const paint = inverts ? "#ffffff" : paintOf(color);
    if (paint !== this.pen.paint) this.pen = { ...this.pen, paint };
  }

  setMode(mode: Pen["mode"]): void {
    this.isDown = true;
    if (mode === this.pen.mode) return;
    this.pen = { ...this.pen, mode };
    this.setColor(this.color);
  }

  setHeading(degrees: number): void {
    this.onMotion?.(this.x, this.y, this.x, this.y, degrees - this.heading);
    const turned = degrees % 360;
    this.heading = turned < 0 ? (turned + 360) % 360 : turned;
  }

  setEdge(edge: Edge): void {
    this.edge = edge;
    this.#asked = undefined;
    if (edge === "window") return;
    const bringBack = edge === "wrap" ? wrapped : clamp;
    [this.x, this.y] = [bringBack(this.x, this.#right), bringBack(this.y, this.#top)];
  }

  /** What is drawn stays where it is. A turtle that is now outside comes back as from WINDOW. */
  setWorld(world: World): void {
    this.drawing.world = world;
    this.setEdge(this.edge);
  }

  /** Does something with the pen up or down, and then puts it as it was. */
  withPen(isDown: boolean, action: () => void): void {
    const wasDown = this.isDown;
    this.isDown = isDown;
    try {
      action();
    } finally {
      this.isDown = wasDown;
    }
  }

  /** The point on the drawing that is some steps ahead of the turtle, and some to its right. */
  pointAt(ahead: number, right: number): [number, number] {
    const [sin, cos] = [sinDegrees(this.heading), cosDegrees(this.heading)];
    return [
      this.x + (ahead * sin + right * cos) * this.scrunch[0],
      this.y + (ahead * cos - right * sin) * this.scrunch[1],
    ];
  }

  forward(distance: number): void {
    this.moveTo(
      this.x + distance * sinDegrees(this.heading) * this.scrunch[0],
      this.y + distance * cosDegrees(this.heading) * this.scrunch[1],
    );
  }

  /**
   * SETXY. A turtle that wrapped to reach its last such point goes on from where it was asked to be,
   * so that a graph which runs off the edge carries on at the other side.
   */
  goTo(wantedX: number | undefined, wantedY: number | undefined): void {
    const asked = this.#asked;
    const x = wantedX ?? asked?.[0] ?? this.x, y = wantedY ?? asked?.[1] ?? this.y;
    if (asked === undefined) this.moveTo(x, y);
    else this.moveTo(this.x + (x - asked[0]), this.y + (y - asked[1]));
    if (this.edge !== "wrap") return;
    if (!this.#isInside(x, y)) this.#asked = [x, y];
    else if (asked !== undefined) [this.x, this.y] = [x, y];
  }

  #isInside(x: number, y: number): boolean {
    return isWithin(x, this.#right) && isWithin(y, this.#top);
  }

  moveTo(x: number, y: number): void {
    const dx = x - this.x, dy = y - this.y;
    if (!Number.isFinite(dx + dy)) throw outOfBounds();
    this.#asked = undefined;
    if (this.edge === "window" || this.#isInside(x, y)) return this.#lineTo(x, y);
    const right = this.#right, top = this.#top;
    if (this.edge === "fence") {
      const share = Math.min(exitShare(this.x, dx, right), exitShare(this.y, dy, top));
      this.#lineTo(clamp(this.x + dx * share, right), clamp(this.y + dy * share, top));
      if (this.conventions.stopsQuietly) return;
      throw outOfBounds();
    }
    if (this.#outline !== undefined) this.#outline.move(dx, dy, this.isDown);
    else if (this.isDown) this.#drawWrapping(this.x, this.y, dx, dy, MOST_WRAPS);
    this.x = wrapped(x, right);
    this.y = wrapped(y, top);
  }

  #lineTo(x: number, y: number): void {
    this.onMotion?.(this.x, this.y, x, y, 0);
    if (this.#outline !== undefined) this.#outline.move(x - this.x, y - this.y, this.isDown);
    else if (this.isDown) this.#draw(this.x, this.y, x, y);
    this.x = x;
    this.y = y;
  }

  /** Gives the number of crossings that it drew. */
  #drawWrapping(x: number, y: number, dx: number, dy: number, mostWraps: number): number {
    const right = this.#right, top = this.#top;
    let wraps = 0;
    for (; wraps < mostWraps; wraps++) {
      const across = exitShare(x, dx, right), up = exitShare(y, dy, top);
      const share = Math.min(across, up, 1);
      this.onMotion?.(x, y, x + dx * share, y + dy * share, 0);
      if (share > 0) this.#target.addSegment(this.pen, x, y, x + dx * share, y + dy * share);
      if (share === 1) break;
      x = across === share ? -Math.sign(dx) * right : x + dx * share;
      y = up === share ? -Math.sign(dy) * top : y + dy * share;
      dx *= 1 - share;
      dy *= 1 - share;
    }
    this.#m.fuel -= wraps;
    return wraps;
  }

  #draw(x1: number, y1: number, x2: number, y2: number): void {
    if (Math.max(Math.abs(x1), Math.abs(y1), Math.abs(x2), Math.abs(y2)) <= CLIP_DISTANCE) {
      return this.#target.addSegment(this.pen, x1, y1, x2, y2);
    }
    const at = (share: number): [number, number] => [
      clamp(x1 + (x2 - x1) * share, CLIP_DISTANCE),
      clamp(y1 + (y2 - y1) * share, CLIP_DISTANCE),
    ];
    const shares = sharesWithin(x1, y1, x2 - x1, y2 - y1, CLIP_DISTANCE);
    if (shares !== undefined) this.#target.addSegment(this.pen, ...at(shares[0]), ...at(shares[1]));
  }

  /**
   * Draws part of an ellipse around the turtle, as chords too short to tell from a curve. Angles are
   * clockwise from the turtle's heading, along which the ellipse reaches `ahead`.
   */
  arc(start: number, degrees: number, ahead: number, aside: number): void {
    const path = this.conventions.fillsAsCanvas ? this.#outline : undefined;
    if (!this.isDown && path === undefined) return;
    const sweep = clamp(degrees, 360);
    const size = Math.max(Math.abs(ahead), Math.abs(aside));
    const chords = Math.ceil(Math.abs(sweep) / 360 * Math.min(24 + size, MOST_CHORDS));
    const at = (chord: number): [number, number] => {
      const angle = start + (chord && sweep * chord / chords);
      const point = this.pointAt(ahead * cosDegrees(angle), aside * sinDegrees(angle));
      if (!Number.isFinite(point[0] + point[1])) throw outOfBounds();
      return point;
    };
    const wraps = this.conventions.wrapsCurves && this.edge === "wrap";
    let wrapsLeft = MOST_WRAPS;
    for (let chord = 0, [x1, y1] = at(0); chord < chords; chord++) {
      const [x2, y2] = at(chord + 1);
      if (path !== undefined) {
        const [dx, dy] = [path.x - this.x, path.y - this.y];
        if (chord === 0) path.addCorner(x1 + dx, y1 + dy);
        path.addCorner(x2 + dx, y2 + dy);
      } else if (wraps && !(this.#isInside(x1, y1) && this.#isInside(x2, y2))) {
        const [x, y] = [wrapped(x1, this.#right), wrapped(y1, this.#top)];
        wrapsLeft -= this.#drawWrapping(x, y, x2 - x1, y2 - y1, wrapsLeft);
      } else this.#draw(x1, y1, x2, y2);
      [x1, y1] = [x2, y2];
    }
    this.#m.fuel -= chords / CHORDS_PER_STEP | 0;
  }

  add(mark: Mark): void {
    this.#target.add(mark);
  }

  /** The label is turned `angle` degrees clockwise, and its bottom is `drop` below the turtle. */
  label(text: string, angle = 0, drop = 0): void {
    const [x, y] = [this.x - drop * sinDegrees(angle), this.y - drop * cosDegrees(angle)];
    if (Math.abs(x) > CLIP_DISTANCE || Math.abs(y) > CLIP_DISTANCE) return;
    const { ink: paint, labelHeight: height, font } = this;
    const style = { ...angle && { angle }, ...font && { font } };
    this.add({ kind: "label", paint, x, y, height, text, ...style });
  }

  clean(): void {
    this.drawing.clear();
    this.#outline?.overlay.clear();
  }

  /** From now on, moves gather the corners of a shape instead of drawing. */
  startOutline(): void {
    this.#outline = new FilledShape(this.x, this.y, this.conventions.fillsAsCanvas ?? false);
  }

  fillOutline(color: Color): void {
    this.#outline?.addTo(this.drawing, paintOf(color), this.pen, this.isDown);
    this.#outline = undefined;
  }
}

/** The turtle, for a command that changes what is to be seen. */
export function active(m: Machine): Turtle {
  const turtle = m.state(Turtle);
  turtle.changes++;
  if (turtle.screenMode === "textscreen") turtle.screenMode = "splitscreen";
  return turtle;
}

/** Drops the rounding errors that moves gather, so that a closed figure ends where it began. */
export function tidy(number: number): number {
  return Math.abs(number) < 1e9 ? Math.round(number * 1e6) / 1e6 + 0 : number;
}
