/** The one list of primitive families, in the order of the reference page. */
import { arithmetic } from "./numbers/arithmetic.ts";
import { borrowed } from "./dialects/borrowed.ts";
import { cascades } from "./control/cascades.ts";
import { constructors } from "./data/constructors.ts";
import { control } from "./control/control.ts";
import { debugging } from "./workspace/debugging.ts";
import { csv } from "./formats/csv.ts";
import { dates } from "./formats/dates.ts";
import { decimals } from "./numbers/decimals.ts";
import type { Family } from "./declare.ts";
import { files } from "./files.ts";
import { folders } from "./system/folders.ts";
import { helping } from "./workspace/help.ts";
import { json } from "./formats/json.ts";
import { logic } from "./numbers/logic.ts";
import { loops } from "./control/loops.ts";
import { macros } from "./control/macros.ts";
import { mouse } from "./turtle/mouse.ts";
import { mutators } from "./data/mutators.ts";
import { pen } from "./turtle/pen.ts";
import { pictures } from "./turtle/pictures.ts";
import { procedures } from "./workspace/procedures.ts";
import { programs } from "./system/programs.ts";
import { queries } from "./data/queries.ts";
import { random } from "./numbers/random.ts";
import { receivers } from "./receivers.ts";
import { regex } from "./formats/regex.ts";
import { selectors } from "./data/selectors.ts";
import { shapes } from "./turtle/shapes.ts";
import { sorting } from "./data/sorting.ts";
import { storage } from "./workspace/storage.ts";
import { tables } from "./data/tables.ts";
import { templates } from "./control/templates.ts";
import { terminal } from "./terminal.ts";
import { text } from "./data/text.ts";
import { transmitters } from "./transmitters.ts";
import { turtle } from "./turtle/turtle.ts";
import { variables } from "./workspace/variables.ts";
import { window } from "./turtle/window.ts";
import { workspace } from "./workspace/workspace.ts";

export const FAMILIES: readonly Family[] = [
  transmitters,
  receivers,
  files,
  folders,
  programs,
  terminal,
  constructors,
  selectors,
  mutators,
  queries,
  sorting,
  tables,
  text,
  regex,
  dates,
  csv,
  json,
  arithmetic,
  decimals,
  random,
  logic,
  control,
  loops,
  templates,
  cascades,
  procedures,
  macros,
  variables,
  workspace,
  storage,
  debugging,
  helping,
  turtle,
  pen,
  pictures,
  shapes,
  borrowed,
  window,
  mouse,
];
