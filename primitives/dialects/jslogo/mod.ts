/** jslogo, the Logo of calormen.com/jslogo. docs/dialects.md says how it differs. */
import type { Dialect } from "../../../lib/machine/dialect.ts";
import { JSLOGO } from "../../../lib/syntax/rules.ts";
import { wordsOf } from "../common.ts";
import { adapt, toTruth } from "./conditions.ts";
import { graphics, prepareTurtle } from "./graphics.ts";
import { language } from "./language.ts";

/** Berkeley Logo's primitives that jslogo lacks, so that its programs are free to use the names. */
const LACKING = wordsOf(`
  allopen close co continue cslsload cursor dribble ed edit editfile eof? eofp epspict er
  erasefile erf fs fullscreen fulltext gc goto help key? keyp line? linep load loadpict macro?
  macrop nodes nodribble norefresh openappend openread openupdate openwrite pause penpattern po
  pot prefix printout rawascii rc rcs readchar readchars reader readpos readrawline refresh rl rw
  save savepict screenmode setcslsloc setcursor seteditor sethelploc setlibloc setmargins
  setpenpattern setprefix setread setreadpos settemploc setwrite setwritepos shell splitscreen ss
  step stepped? steppedp tag textscreen trace traced? tracedp ts unstep untrace vbarred? vbarredp
  writepos writer
`);

export const jslogo: Dialect = {
  name: "jslogo",
  families: [language, graphics],
  reserves: (name) => !LACKING.has(name),
  syntax: JSLOGO,
  adapt,
  toTruth,
  prepare(m): void {
    m.special.caseIgnored.value = "false";
    prepareTurtle(m);
  },
};
