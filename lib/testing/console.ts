/** The screen and keyboard of a program that is being tested. */
import { Halt } from "../data/errors.ts";
import { withoutStandout } from "../data/words.ts";
import type { Keyboard, Want } from "../streams/input.ts";
import { Screen } from "../streams/screen.ts";

/** Passes on just what DRIBBLE would record, and at once. */
export class RecordingScreen extends Screen {
  readonly #record: (text: string) => void;

  constructor(record: (text: string) => void) {
    super(() => {}, () => {}, "line");
    this.#record = record;
  }

  override write(text: string): void {
    super.write(text);
    this.#record(withoutStandout(text));
  }
}

/** Each gives null at the end of the input, and undefined if the program is to be stopped. */
export interface Typing {
  peek(want: "line" | "character"): string | null | undefined;
  /** A line comes with its newline. */
  take(want: "line" | "character"): string | null | undefined;
  /** The keys that are still to come on this line. */
  ahead?(): string;
  isReady?(want: "line" | "character"): boolean;
  prompt?(text: string): void;
}

function orHalt(typed: string | null | undefined): string | null {
  if (typed === undefined) throw new Halt("closed output");
  return typed;
}

/** A person at the keyboard, who never keeps the program waiting. */
export class Typist implements Keyboard {
  readonly isInteractive = true;
  readonly replacesDefinitions = true;
  lineCount = 0;
  readonly #typing: Typing;

  constructor(typing: Typing) {
    this.#typing = typing;
  }

  prompt(text: string): void {
    this.#typing.prompt?.(text);
  }

  readLine(): string | null {
    this.lineCount++;
    return orHalt(this.#typing.take("line"))?.slice(0, -1) ?? null;
  }

  readCharacter(): string | null {
    return orHalt(this.#typing.take("character"));
  }

  peek(): string {
    return this.#typing.ahead?.() ?? "";
  }

  atEnd(): boolean {
    // Finding the end of the input uses it up, as it does Ctrl-D.
    return orHalt(this.#typing.peek("line")) === null && this.#typing.take("line") === null;
  }

  isReady(want: Want): boolean {
    return this.#typing.isReady?.(want === "character" ? want : "line") ?? false;
  }

  fill(): Promise<void> {
    return Promise.resolve();
  }
}
