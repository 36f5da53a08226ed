import { Parser } from "../../syntax/parser.ts";
import { Lexicon } from "../../syntax/tokens.ts";
import { rulesOf } from "../dialect.ts";
import { callOf } from "../../syntax/tree.ts";
import type { Machine } from "../machine.ts";
import { Primitive } from "../primitive.ts";
import { Blocks } from "./blocks.ts";
import { type Call, NameResolver, type Running } from "./names.ts";
import { Texts } from "./texts.ts";

const NOTHING = new Primitive(
  "",
  "",
  "",
  { kind: "form", yields: "outcome", run: () => undefined },
  {},
);

/** What turns lists into trees in the machine's dialect, and the caches of what it has made. */
export class ParsingState {
  readonly names: NameResolver;
  readonly lexicon: Lexicon<Running>;
  readonly blocks: Blocks;
  readonly texts: Texts;
  /** Stands for the call of code that the machine itself runs. */
  readonly nowhere: Call;
  readonly #m: Machine;

  constructor(m: Machine) {
    this.#m = m;
    this.names = new NameResolver(m);
    this.lexicon = new Lexicon(rulesOf(m).operators, this.names);
    this.blocks = new Blocks(m);
    this.texts = new Texts(m);
    this.nowhere = callOf<Running>(this.lexicon.end, NOTHING, []);
  }

  /** One that was kept would be slower, since V8 notes each new object that an old one points to. */
  newParser(): Parser<Running> {
    return new Parser(this.#m, this.lexicon, this.names);
  }
}
