/**
 * The programs that this browser keeps, each as plain text under a key of its own.
 *
 * A tab writes a program only if what is stored is what that tab last saw. Otherwise another tab has
 * changed it, and this one goes on in a copy, so that neither loses anything.
 */
import { ignoringErrors } from "../../lib/host/host.ts";
import { notify } from "../dom.ts";
import { reportStorageFailure } from "../storage.ts";

export const FIRST_NAME = "program.lg";
/** The first program has this key, and any other has this, a slash and its name. */
const KEY = "parley.program";
const LATEST = "parley.latest";

const keyOf = (name: string): string => name === FIRST_NAME ? KEY : `${KEY}/${name}`;

export function storedText(name: string): string | undefined {
  return ignoringErrors(() => localStorage.getItem(keyOf(name))) ?? undefined;
}

export function storedNames(): string[] {
  return (ignoringErrors(() => Object.keys(localStorage)) ?? [])
    .flatMap((key) =>
      key === KEY ? FIRST_NAME : key.startsWith(`${KEY}/`) ? key.slice(KEY.length + 1) : []
    ).sort();
}

export function removeProgram(name: string): void {
  ignoringErrors(() => localStorage.removeItem(keyOf(name)));
}

/** The one that this tab had, or else that which any had last. */
export function latestName(): string {
  const name = ignoringErrors(() => sessionStorage.getItem(LATEST) ?? localStorage.getItem(LATEST));
  return name && storedText(name) !== undefined
    ? name
    : storedText(FIRST_NAME) === undefined
    ? storedNames()[0] ?? FIRST_NAME
    : FIRST_NAME;
}

export function unusedName(wanted: string): string {
  const stem = wanted.replace(/( \d+)?\.[^.]*$/, "");
  let name = `${stem}.lg`;
  for (let number = 2; storedText(name) !== undefined; number++) name = `${stem} ${number}.lg`;
  return name;
}

/** The program that is in the editor. A new one is stored only once it has been changed. */
export class OpenProgram {
  /** Whether the browser has refused the latest text. */
  isUnkept = false;
  #seen: string | undefined;

  constructor(public name: string) {
    this.#seen = storedText(name);
    if (this.#seen !== undefined) this.#noteLatest();
  }

  #noteLatest(): void {
    ignoringErrors(() =>
      [sessionStorage, localStorage].forEach((storage) => storage.setItem(LATEST, this.name))
    );
  }

  save(text: string): void {
    const stored = storedText(this.name);
    if (stored !== undefined && stored !== this.#seen) {
      const old = this.name;
      this.name = unusedName(old);
      notify(`Another tab has changed ${old}, so this tab's version is now ${this.name}.`);
    }
    try {
      localStorage.setItem(keyOf(this.name), text);
      [this.#seen, this.isUnkept] = [text, false];
      this.#noteLatest();
    } catch (error) {
      this.isUnkept = true;
      reportStorageFailure(error);
    }
  }
}
