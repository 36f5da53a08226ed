/**
 * Loads a program for the sake of its definitions and variables, whatever else it does.
 *
 * Each definition and each top-level instruction is run by itself, so that one which goes wrong
 * costs only a note. Afterwards the turtle, the files and the random numbers are as if none had run.
 * A program is loaded again for every test, so an instruction that once ran away gets few steps.
 */
import { seedRandom } from "../../primitives/numbers/random.ts";
import { mark } from "../../primitives/workspace/marks.ts";
import type { LogoError } from "../data/errors.ts";
import { Turtle } from "../graphics/turtle.ts";
import { TurtleGroup } from "../graphics/turtle_group.ts";
import { toLogoError } from "../help/hints.ts";
import { DECLARES, runSource } from "../loading/loader.ts";
import { documentOptionsOf } from "../machine/dialect.ts";
import type { Machine } from "../machine/machine.ts";
import { PipeInput } from "../streams/pipe_input.ts";
import { LogoDocument } from "../syntax/document.ts";
import type { TextSpan } from "../syntax/places.ts";
import { RecordingScreen, Typist } from "./console.ts";
import type { Trial, TrialEnding } from "./trial.ts";

/** Something that a top-level instruction did, and that was passed over. */
export interface Note {
  readonly kind: "error" | "limit" | "read" | "draw" | "bye";
  /** A sentence. */
  readonly message: string;
  readonly line: number;
  /** The first line of the instruction. */
  readonly text: string;
  readonly error?: LogoError;
}

interface Piece {
  readonly text: string;
  readonly line: number;
  isRunaway: boolean;
}

const STEPS_FOR_A_RUNAWAY = 10_000;
/** After so many runaways, the instructions that follow are taken to be more. */
const MOST_RUNAWAYS = 3;
/** An instruction that has met the end of the input so often will go on asking for ever. */
const MOST_READS = 100;
const MOST_NOTES = 20;

/** A free-form text has one instruction line between definitions, which is cut before each MAKE. */
function cutsIn(document: LogoDocument): number[] {
  return document.lexemes.filter(({ kind, word, start }) => {
    if (kind !== "name" || !DECLARES.test(word)) return false;
    const { line, column } = document.positionAt(start);
    const before = document.endings[line - 1];
    return before?.depth === 0 && !before.isDefining &&
      document.physicalLines[line].text.slice(0, column).trim() === "";
  }).map(({ start }) => start);
}

function piecesOf(m: Machine, text: string): Piece[] {
  const options = documentOptionsOf(m);
  const document = LogoDocument.of(text, options);
  const titles = new Set(document.definitions.map(({ title }) => title));
  const cuts = options.rules.isFreeForm ? cutsIn(document) : [];
  const spans: TextSpan[] = [
    ...document.definitions.map(({ title, body, end }) => ({
      start: title.start,
      end: (end ?? body.at(-1) ?? title).end,
    })),
    ...document.instructions.filter((line) => !titles.has(line)).flatMap(({ start, end }) =>
      [start, ...cuts.filter((cut) => cut > start && cut < end)]
        .map((from, index, all) => ({ start: from, end: all[index + 1] ?? end }))
    ),
  ];
  return spans.sort((a, b) => a.start - b.start).map(({ start, end }) => ({
    text: text.slice(start, end),
    line: document.positionAt(start).line + 1,
    isRunaway: false,
  }));
}

/** Gives the means to put the turtle back. The background stays, since FILL depends on it. */
function saveTurtle(m: Machine): () => void {
  const turtle = m.state(Turtle);
  const [saved, { world }] = [{ ...turtle }, turtle.drawing];
  return () => {
    if (m.hasState(TurtleGroup)) m.state(TurtleGroup).removeOthers();
    Object.assign(turtle, saved);
    turtle.setWorld(world);
    turtle.clean();
  };
}

/** TRACE and STEP that were left in a program would print in every test. */
function stopWatching(m: Machine): void {
  for (const table of [m.registry, m.variables, m.propertyLists]) {
    for (const record of table.all()) {
      if (record.traced) mark(m, record, "traced", false);
      if (record.stepped) mark(m, record, "stepped", false);
    }
  }
}

function ranAway(ending: TrialEnding): boolean {
  // The first two errors are "out of space" and "stack overflow".
  return ending.kind === "stopped" ||
    (ending.kind === "error" && (ending.error.fault.isFatal || ending.error.fault.code <= 2));
}

async function remarkOn(
  m: Machine,
  ending: TrialEnding,
  hasRead: boolean,
  hasDrawn: boolean,
): Promise<Omit<Note, "line" | "text"> | undefined> {
  if (hasRead) return { kind: "read", message: "It read the keyboard, and was given nothing." };
  if (ending.kind === "error") {
    return { kind: "error", message: "It failed.", error: await toLogoError(m, ending.error) };
  }
  if (ending.kind === "stopped") {
    return { kind: "limit", message: `It was stopped, because it ${ending.reason}.` };
  }
  if (ending.kind === "bye") return { kind: "bye", message: "It said BYE, which was passed over." };
  if (hasDrawn) return { kind: "draw", message: "It drew. Each test starts with a clear screen." };
}

export class Loader {
  readonly #file: string;
  readonly #text: string;
  #pieces: Piece[] | undefined;

  constructor(file: string, text: string) {
    this.#file = file;
    this.#text = text;
  }

  /** The first load, which finds the runaways. Its trial is not fit for a test. */
  async survey(trial: Trial): Promise<Note[]> {
    const notes: Note[] = [];
    await this.#run(trial, notes);
    return notes;
  }

  async load(trial: Trial): Promise<void> {
    const { m } = trial;
    const restoreTurtle = saveTurtle(m);
    await this.#run(trial);
    restoreTurtle();
    stopWatching(m);
    trial.closeFiles();
    trial.files.reset();
    seedRandom(m, 0);
    trial.renew();
  }

  async #run(trial: Trial, notes?: Note[]): Promise<void> {
    const { m, setting: { guards } } = trial;
    const { drawing } = m.state(Turtle);
    let [reads, runaways] = [0, 0];
    const read = (): null | undefined => ++reads > MOST_READS ? undefined : null;
    m.streams.connect(new RecordingScreen(() => {}), new Typist({ peek: read, take: read }));
    for (const piece of this.#pieces ??= piecesOf(m, this.#text)) {
      const input = PipeInput.ofText(m, piece.text);
      input.lineCount = piece.line - 1;
      const isSuspect = piece.isRunaway || runaways >= MOST_RUNAWAYS;
      trial.renew(Math.min(guards.maxSteps, isSuspect ? STEPS_FOR_A_RUNAWAY : Infinity));
      const drawn = drawing.bytes;
      reads = 0;
      const ending = await trial.run((caller) => runSource(caller, { input, file: this.#file }));
      if (notes === undefined) continue;
      piece.isRunaway = ranAway(ending);
      if (piece.isRunaway) runaways++;
      if (notes.length >= MOST_NOTES) continue;
      const hasDrawn = drawing.bytes !== drawn && drawing.bytes > 0 &&
        !notes.some(({ kind }) => kind === "draw");
      const remark = await remarkOn(m, ending, reads > 0, hasDrawn);
      const [text] = piece.text.trim().split(/\r|\n/, 1);
      if (remark !== undefined) notes.push({ ...remark, line: piece.line, text });
    }
  }
}
