/** Moving the workspace to and from files: LOAD, SAVE and EDIT. */
import { fileSystemError, notEnoughInputs } from "../../lib/data/errors.ts";
import { toText } from "../../lib/data/inputs.ts";
import type { Value } from "../../lib/data/values.ts";
import type { Work } from "../../lib/data/work.ts";
import { HostError } from "../../lib/host/host.ts";
import {
  cannotOpen,
  fileFailure,
  naming,
  readFile,
  store,
  writeFile,
} from "../../lib/io/channels.ts";
import {
  type Contents,
  type Kind,
  namedContents,
  namedOfKind,
  unburiedContents,
} from "../../lib/loading/contents.ts";
import { Unsaved } from "../../lib/loading/definitions.ts";
import { listingOf } from "../../lib/loading/listing.ts";
import { loadFile } from "../../lib/loading/loader.ts";
import { Locations } from "../../lib/loading/locations.ts";
import { loadMessages } from "../../lib/loading/messages.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { attempt, type Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Procedure } from "../../lib/machine/procedure.ts";
import { encode } from "../../lib/streams/encoding.ts";
import {
  command,
  type Family,
  LIBRARY,
  type Primitive,
  routine,
  type RoutineBody,
} from "../declare.ts";
import { toFileName } from "../files.ts";
import { withChild } from "../system/programs.ts";

class Recent {
  /** The file of the latest LOAD or SAVE. */
  workspace: Value | undefined;
  /** What EDIT with no input goes back to: a file that is still there, or the text of one. */
  edited: { path: string; isTemporary: boolean } | Uint8Array = new Uint8Array();
}

function* load(caller: Caller, file: Value): Routine {
  const name = toFileName(file);
  yield* loadFile(caller, caller.m.streams.pathOf(name), name);
  caller.m.state(Recent).workspace = file;
}

function* saveContents(m: Machine, finding: Work<Contents>, file: Value): Routine<void> {
  const name = toFileName(file);
  const contents = yield* finding;
  yield* writeFile(m, m.streams.pathOf(name), name, yield* listingOf(m, contents, "saving"));
  for (const saved of m.hasState(Unsaved) ? contents.procedures : []) {
    m.state(Unsaved).delete(m.registry.find(saved)?.procedure as Procedure);
  }
}

function* save({ m }: Caller, file = m.state(Recent).workspace): Routine {
  if (file === undefined) throw notEnoughInputs("save");
  yield* saveContents(m, unburiedContents(m), file);
  m.state(Recent).workspace = file;
}

function* runEditor(m: Machine, path: string): Routine<void> {
  const { editor } = m.state(Locations);
  const status = yield* withChild(
    m,
    "the editor",
    (signal) => m.host.programs.edit(editor, path, signal),
  );
  if (status !== 0) throw fileSystemError(`the editor, ${editor}, ended with status ${status}`);
}

/** A temporary file is removed only once it has loaded, so an error never costs the user's text. */
function* editFile(caller: Caller, path: string, isTemporary: boolean): Routine<void> {
  const { m } = caller;
  const recent = m.state(Recent);
  recent.edited = { path, isTemporary };
  function* editAndLoad(): Routine<void> {
    yield* runEditor(m, path);
    if (m.host.files.isReadable(path)) yield* loadFile(caller, path);
  }
  const error = yield* attempt(caller, editAndLoad());
  error?.notes.push(`The text is kept in ${path}. EDIT with no input goes back to it.`);
  if (error !== undefined) throw error;
  if (!isTemporary) return;
  if (!m.host.files.isReadable(path)) return;
  recent.edited = readFile(m, path, path);
  naming(path, () => m.host.files.remove(path));
  disown(m, path);
}

/** Makes the procedures of a file that has gone as if they had been typed, so that no error cites it. */
function disown(m: Machine, path: string): void {
  for (const { procedure } of m.registry.all()) {
    if (procedure?.lines[0]?.file !== path) continue;
    for (const line of procedure.lines) Object.assign(line, { file: undefined, number: undefined });
    m.state(Unsaved).add(procedure);
  }
}

function* editText(caller: Caller, text: Uint8Array): Routine<void> {
  const { m } = caller;
  const path = `${m.state(Locations).temporary}/logo-${crypto.randomUUID().slice(0, 8)}.lg`;
  try {
    yield* store(m, path, [text]);
  } catch (error) {
    throw fileFailure(path, error);
  }
  yield* editFile(caller, path, true);
}

function* editContents(caller: Caller, finding: Work<Contents>): Routine<void> {
  yield* editText(caller, encode("utf-8", yield* listingOf(caller.m, yield* finding, "editing")));
}

function edit(caller: Caller, contents?: Value): Routine<void> {
  if (contents !== undefined) return editContents(caller, namedContents(caller.m, contents));
  const { edited } = caller.m.state(Recent);
  return edited instanceof Uint8Array
    ? editText(caller, edited)
    : editFile(caller, edited.path, edited.isTemporary);
}

function editNamedFile(caller: Caller, file: Value): Routine<void> {
  const { m } = caller;
  const name = toFileName(file);
  const path = m.streams.pathOf(name);
  // The editor is outside the sandbox, so it is only given a file that Logo itself may change.
  try {
    m.host.files.isReadable(path);
    const opened = m.host.files.open(path, "append");
    if (!(opened instanceof Promise)) opened.close();
  } catch (error) {
    if (!(error instanceof HostError && error.kind === "failed")) throw cannotOpen(name, error);
  }
  return editFile(caller, path, false);
}

function editingAll(kind?: Kind): RoutineBody {
  return (caller) => editContents(caller, unburiedContents(caller.m, kind));
}

function editingNamed(kind: Kind): RoutineBody {
  return (caller, names) => editContents(caller, namedOfKind(caller.m, kind, names));
}

function setter(name: string, input: string, help: string, setting: keyof Locations): Primitive {
  return command(
    name,
    input,
    help,
    (m, value) => void (m.state(Locations)[setting] = toText(value)),
    { effect: setting === "books" ? "setsBooks" : undefined },
  );
}

export const storage: Family = {
  title: "Loading, saving and editing",
  primitives: [
    routine(
      "load",
      "file",
      `Runs the instructions in a file. If they give STARTUP a list, runs that afterwards.
      ? make "age 9 save "work.lg erall
      ? load "work.lg print :age
      9`,
      load,
      { gives: "nothing", effect: "loads" },
    ),
    routine(
      "cslsload",
      "name",
      `Loads one of the programs of Computer Science Logo Style, from the folder set by SETCSLSLOC.
      ? make "age 9 save "demo erall
      ? setcslsloc ". cslsload "demo print :age
      9`,
      (caller, name) => loadFile(caller, `${caller.m.state(Locations).books}/${toFileName(name)}`),
      { gives: "nothing", effect: "loadsBook" },
    ),
    routine(
      "save",
      "file?",
      `Writes all that is not buried to a file that LOAD can read. With no input, uses the file last loaded or saved.
      ? make "age 9 save "work.lg show filep "work.lg
      true`,
      save,
      { gives: "nothing", usual: 1, bare: true },
    ),
    routine(
      "savel",
      "contents file",
      `Like SAVE, for just the things named.
      ? make "age 9 make "pet "cat savel namelist "age "age.lg
      ? erall load "age.lg pons
      Make "age 9`,
      ({ m }, contents, file) => saveContents(m, namedContents(m, contents), file),
      { ...LIBRARY, gives: "nothing", onProcedure: "uses" },
    ),
    routine(
      "edit ed",
      "contents?",
      `Opens definitions in your editor, and loads them when you leave it. With no input, goes back to the text last edited.
      ? make "loadnoisily "true define "hi [[] [print "hi]]
      ? edit "hi ; change it, save, and leave the editor
      hi defined`,
      edit,
      { gives: "nothing", usual: 1, bare: true, onProcedure: "uses", effect: "edits" },
    ),
    routine(
      "editfile",
      "file",
      `Opens a file in your editor, and loads it when you leave.
      ? make "age 9 save "work.lg erall
      ? editfile "work.lg print :age
      9`,
      editNamedFile,
      { gives: "nothing", effect: "edits" },
    ),
    routine(
      "edall",
      "",
      `Edits everything that is not buried.
      ? make "age 9 edall print :age ; unless you changed it
      9`,
      editingAll(),
      { ...LIBRARY, gives: "nothing", effect: "edits" },
    ),
    routine(
      "edps",
      "",
      `Edits the unburied procedures.
      ? make "loadnoisily "true define "hi [[] [print "hi]]
      ? edps ; save, and leave the editor
      hi defined`,
      editingAll("procedures"),
      { ...LIBRARY, gives: "nothing", effect: "edits" },
    ),
    routine(
      "edns",
      "",
      `Edits the unburied variables.
      ? make "age 9 edns print :age ; unless you changed it
      9`,
      editingAll("variables"),
      { ...LIBRARY, gives: "nothing", effect: "edits" },
    ),
    routine(
      "edpls",
      "",
      `Edits the unburied property lists.
      ? pprop "cat "legs 4 edpls show plist "cat ; unless you changed it
      [legs 4]`,
      editingAll("propertyLists"),
      { ...LIBRARY, gives: "nothing", effect: "edits" },
    ),
    routine(
      "edn",
      "names",
      `Edits the named variables.
      ? make "age 9 edn "age print :age ; unless you changed it
      9`,
      editingNamed("variables"),
      { ...LIBRARY, gives: "nothing", onVariable: "uses", effect: "edits" },
    ),
    routine(
      "edpl",
      "names",
      `Edits the named property lists.
      ? pprop "cat "legs 4 edpl "cat show plist "cat ; unless you changed it
      [legs 4]`,
      editingNamed("propertyLists"),
      { ...LIBRARY, gives: "nothing", effect: "edits" },
    ),
    setter(
      "seteditor",
      "command",
      `Chooses the editor, in place of $VISUAL or $EDITOR. It may come with arguments.
      ? seteditor "nano make "age 9 edns print :age
      9`,
      "editor",
    ),
    routine(
      "setlibloc",
      "folder",
      `Chooses a folder in which to look for unknown procedures and a translated Messages file, in place of $LOGOLIB.
      ? define "hi [[] [print "hi]] save "hi erall
      ? setlibloc ".
      ? hi
      hi`,
      ({ m }, folder) => {
        const locations = m.state(Locations);
        if (locations.library !== toText(folder)) m.registry.seekAgain();
        locations.library = toText(folder);
        return loadMessages(m);
      },
      { gives: "nothing", effect: "setsLibrary" },
    ),
    setter(
      "sethelploc",
      "folder",
      `Chooses a folder of files for HELP to show, in place of $LOGOHELP.
      ? openwrite "rules setwrite "rules print [Be kind.] close "rules
      ? sethelploc ". help "rules
      Be kind.`,
      "help",
    ),
    setter(
      "setcslsloc",
      "folder",
      `Chooses the folder for CSLSLOAD, in place of $CSLS.
      ? make "age 9 save "demo erall
      ? setcslsloc ". cslsload "demo print :age
      9`,
      "books",
    ),
    setter(
      "settemploc",
      "folder",
      `Chooses the folder for EDIT's temporary file, in place of $TEMP or $TMPDIR.
      ? settemploc ". make "age 9 edns print :age
      9`,
      "temporary",
    ),
  ],
};
