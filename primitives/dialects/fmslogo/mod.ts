/** FMSLogo, and MSWLogo which it continues. docs/dialects.md says how they differ. */
import type { Dialect } from "../../../lib/machine/dialect.ts";
import { FMSLOGO } from "../../../lib/syntax/rules.ts";
import { wordsOf } from "../common.ts";
import { bitmaps } from "./bitmaps.ts";
import { graphics, prepareTurtle } from "./graphics.ts";
import { language, leftOut } from "./language.ts";

/** Berkeley Logo's primitives that FMSLogo lacks, so that its programs are free to use the names. */
const LACKING = wordsOf(`
  background bg buried? buriedp cslsload editfile epspict gc global goto line? linep loadpict
  palette plist? plistp prefix primitives printout savepict screenmode setbackground setbg
  setcslsloc setcursor seteditor sethelploc setlibloc setpalette setprefix settemploc stepped?
  steppedp tag traced? tracedp vbarred? vbarredp
`);

export const fmslogo: Dialect = {
  name: "fmslogo",
  families: [language, graphics, bitmaps, leftOut],
  extension: ".lgo",
  reserves: (name) => !LACKING.has(name),
  syntax: FMSLOGO,
  prepare: prepareTurtle,
};
