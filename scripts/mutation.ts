/**
 * Plants one mistake in a program. It goes by the text alone, so that code which the checker takes
 * for data counts against the checker.
 */
import { parseNumber } from "../lib/data/numbers.ts";
import { fold } from "../lib/data/words.ts";
import { LogoDocument } from "../lib/syntax/document.ts";
import type { Lexeme } from "../lib/syntax/lexemes.ts";
import { BERKELEY } from "../lib/syntax/rules.ts";
import type { Arity } from "../lib/syntax/tree.ts";

/** An input is optional in a call such as `(sum 1 2 3)`, which is seldom wrong without it. */
export const MUTATIONS = ["misspelt name", "dropped input", "dropped optional input"] as const;
export type Mutation = typeof MUTATIONS[number];

/** Gives a whole number from 0 up to, but not including, its input. */
export type Random = (below: number) => number;

export function seeded(seed: number): Random {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor(state / 2 ** 32 * below);
  };
}

const TITLE = /^[ \t]*(?:to|\.macro)[ \t]+(\S+).*/gim;
const OPERATOR = /^[+\-*/=<>]+$/;
const LETTERS = "abcdefghijklmnopqrstuvwxyz";

export class Mutator {
  readonly sites: Record<Mutation, Lexeme[]> = {
    "misspelt name": [],
    "dropped input": [],
    "dropped optional input": [],
  };
  readonly #text: string;
  /** Whether a procedure takes a varying number of inputs. Undefined if there is no such procedure. */
  readonly #varies: (name: string) => boolean | undefined;

  /** Code is whatever is outside brackets, or in a list that starts with a procedure's name. */
  constructor(text: string, builtIn: ReadonlyMap<string, Arity>) {
    const own = new Map(
      Array.from(text.matchAll(TITLE), ([title, name]) => [fold(name), title.includes("[")]),
    );
    this.#text = text;
    this.#varies = (name) => {
      const arity = builtIn.get(fold(name));
      return own.get(fold(name)) ?? (arity && arity.least < arity.most);
    };
    const code = text.replace(TITLE, (title) => " ".repeat(title.length));
    const lexemes = LogoDocument.of(code, { rules: BERKELEY }).lexemes
      .filter(({ kind }) => kind !== "comment");
    const groups: ("code" | "data" | "optional")[] = ["code"];
    for (const [index, lexeme] of lexemes.entries()) {
      const [word, group] = [lexeme.word, groups.at(-1)];
      const [before, after] = [lexemes[index - 1]?.word ?? "", lexemes[index + 1]?.word ?? ""];
      if (word === "[" || word === "{") {
        const head = lexemes.slice(index + 1, index + 4).find(({ kind }) => kind !== "(");
        const isCode = word === "[" && group !== "data" && this.#isName(head?.word ?? "");
        groups.push(isCode ? "code" : "data");
      } else if (word === "]" || word === "}") groups.length = Math.max(groups.length - 1, 1);
      else if (group === "data") continue;
      else if (word === "(") groups.push(this.#varies(after) ? "optional" : "code");
      else if (word === ")") groups.length = Math.max(groups.length - 1, 1);
      else if (this.#isName(word)) this.sites["misspelt name"].push(lexeme);
      // An operand is not an input of its own: without it, a minus sign may just become unary.
      else if (OPERATOR.test(before) || OPERATOR.test(after)) continue;
      else if (/^[":]/.test(word) || parseNumber(word) !== undefined) {
        this.sites[group === "code" ? "dropped input" : "dropped optional input"].push(lexeme);
      }
    }
  }

  #isName(word: string): boolean {
    return /^[a-z.][\w.?]+$/i.test(word) && this.#varies(word) !== undefined;
  }

  /** Gives the changed text, and the number of the line that was changed. */
  plant(mutation: Mutation, random: Random): [string, number] {
    const sites = this.sites[mutation];
    const { word: text, start, end } = sites[random(sites.length)];
    const before = this.#text.slice(0, start);
    const changed = mutation === "misspelt name" ? this.#misspell(text, random) : "";
    return [before + changed + this.#text.slice(end), before.split(/\r\n?|\n/).length];
  }

  /** One letter is lost, added, changed or swapped with the next. */
  #misspell(name: string, random: Random): string {
    const at = random(name.length);
    const [start, letter] = [name.slice(0, at), LETTERS[random(LETTERS.length)]];
    const slip = [
      start + name.slice(at + 1),
      start + letter + name.slice(at),
      start + letter + name.slice(at + 1),
      start + name.slice(at + 1, at + 2) + name[at] + name.slice(at + 2),
    ][random(4)];
    const isMistake = this.#varies(slip) === undefined && parseNumber(slip) === undefined;
    return isMistake ? slip : this.#misspell(name, random);
  }
}
