import { badInput, Fault, unusableInput } from "../lib/data/errors.ts";
import { toBoolean, toInteger, toText } from "../lib/data/inputs.ts";
import { outOfSpace } from "../lib/data/limits.ts";
import { asNumber, wordText } from "../lib/data/numbers.ts";
import { Cons, isWord, listOf, type Value } from "../lib/data/values.ts";
import { HostError, type OpenMode } from "../lib/host/host.ts";
import { cannotOpen, fileFailure, naming, openChannel, stringBuffer } from "../lib/io/channels.ts";
import { waitForInput } from "../lib/io/reading.ts";
import type { Outcome, Routine } from "../lib/machine/evaluating/frames.ts";
import type { Machine } from "../lib/machine/machine.ts";
import type { Caller } from "../lib/machine/evaluating/routines.ts";
import { STARVED } from "../lib/streams/input.ts";
import type { OpenFile, Streams } from "../lib/streams/streams.ts";
import {
  command,
  type Family,
  type Fixed,
  LIBRARY,
  operation,
  predicate,
  routine,
  type RoutineBody,
  suspending,
} from "./declare.ts";

export function toFileName(value: Value): string {
  if (!isWord(value)) throw unusableInput(value);
  return toText(value);
}

/** What each open file is counted as, since its buffers are no part of the program's data. */
const BYTES_PER_OPEN_FILE = 16384;
const FEWEST_OPEN_FILES = 64;

function checkCanOpen(m: Machine, file: Value): void {
  m.streams.checkNotOpen(file);
  const { openCount } = m.streams;
  if (openCount < Math.max(m.limits.memory / BYTES_PER_OPEN_FILE, FEWEST_OPEN_FILES)) return;
  throw outOfSpace(`${openCount} files are open. Is a CLOSE missing?`);
}

function openBuffer(m: Machine, list: Cons, isImplicit: boolean): void {
  const size = asNumber(list.rest?.first) ?? 0;
  if (!isWord(list.first) || list.rest?.rest !== null || !Number.isInteger(size) || size < 1) {
    throw unusableInput(list);
  }
  checkCanOpen(m, list);
  m.streams.add(list, stringBuffer(m, m.variables.intern(wordText(list.first)), size), isImplicit);
}

function opener(mode: OpenMode): RoutineBody {
  return function* ({ m }, file, bytes: Value = "false"): Routine {
    const isExact = toBoolean(bytes);
    if (mode === "write" && file instanceof Cons) return openBuffer(m, file, false);
    const name = toFileName(file);
    checkCanOpen(m, file);
    m.streams.add(file, yield* openChannel(m, m.streams.pathOf(name), name, mode, { isExact }));
  };
}

function* dribble({ m }: Caller, file: Value): Routine {
  if (m.streams.isDribbling) throw new Fault(17, "Already dribbling");
  const name = toFileName(file);
  m.streams.startDribble(yield* openChannel(m, m.streams.pathOf(name), name, "write"));
}

/** Closing a pipe or device waits until all is written, so that a failure is CLOSE's. */
function closer(close: (streams: Streams, file: Value) => void): Fixed<Outcome> {
  return (m, file) => {
    close(m.streams, file);
    const drained = m.streams.drained();
    return drained && m.wait(drained, () => undefined);
  };
}

function eraseFile(m: Machine, file: Value): void {
  const name = toText(file);
  try {
    m.host.files.remove(name);
  } catch (error) {
    if (!(error instanceof HostError && error.kind === "absent")) throw fileFailure(name, error);
  }
}

function fileExists(m: Machine, file: Value): boolean {
  const name = toText(file);
  try {
    return m.host.files.isReadable(m.streams.pathOf(name));
  } catch (error) {
    throw cannotOpen(name, error);
  }
}

/** The keyboard, the screen and pipes have no position, and ignore this as in Berkeley Logo. */
function setPosition(open: OpenFile | undefined, position: Value): void {
  const offset = toInteger(position, 0);
  if (!Number.isSafeInteger(offset)) throw badInput(position);
  const file = open?.channel.file;
  if (open !== undefined && file !== undefined) {
    naming(toText(open.name), () => file.position = offset);
  }
}

function positionOf(open: OpenFile | undefined): number {
  return open?.channel.file?.position ?? -1;
}

function atEnd(m: Machine): Outcome {
  const { input } = m.streams;
  const answer = (input.format ?? input).atEnd();
  if (answer === STARVED) return waitForInput(m, input, "line", () => atEnd(m));
  return answer ? "true" : "false";
}

export const files: Family = {
  title: "Files",
  primitives: [
    command(
      "setprefix",
      "folder",
      `Makes file names relative to a folder, except for ERASEFILE. The input [] removes the prefix.
      ? setprefix "lessons show prefix
      lessons`,
      (m, folder) => {
        if (folder !== null) toFileName(folder);
        m.streams.prefix = folder;
      },
      { effect: "setsPrefix" },
    ),
    operation(
      "prefix",
      "",
      `Outputs the folder set by SETPREFIX, or [].
      ? show prefix
      []`,
      (m) => m.streams.prefix,
    ),
    routine(
      "openread",
      "file bytes?",
      `Opens a file for reading, at its start. Given TRUE as well, as its kin can be, it takes each byte as one character, with no decoding.
      ? openwrite "note setwrite "note print "hi close "note
      ? openread "note setread "note print readword close "note
      hi`,
      opener("read"),
      { gives: "nothing" },
    ),
    routine(
      "openwrite",
      "file bytes?",
      `Creates or empties a file, and opens it for writing. A list [variable size] opens a buffer, whose text the variable gets on CLOSE.
      ? openwrite "note setwrite "note print "hi close "note
      ? show filep "note
      true`,
      opener("write"),
      { gives: "nothing", effect: "opensBuffer" },
    ),
    routine(
      "openappend",
      "file bytes?",
      `Opens a file for writing at its end, creating it if need be.
      ? repeat 2 [openappend "log setwrite "log type "ho close "log]
      ? openread "log setread "log print readword close "log
      hoho`,
      opener("append"),
      { gives: "nothing" },
    ),
    routine(
      "openupdate",
      "file bytes?",
      `Opens a file for both reading and writing, which share one position. It starts at the end.
      ? openupdate "note setwrite "note print "hi setwrite []
      ? setread "note setreadpos 0 print readword close "note
      hi`,
      opener("update"),
      { gives: "nothing" },
    ),
    suspending(
      "close",
      "file",
      `Closes a file or buffer. Reading or writing that went there goes back to the terminal.
      ? openwrite "note close "note show allopen
      []`,
      closer((streams, file) => streams.close(file)),
      { gives: "nothing" },
    ),
    operation(
      "allopen",
      "",
      `Outputs the names of the open files, newest first.
      ? openwrite "one openwrite "two show allopen
      [two one]`,
      (m) => listOf(m.streams.names),
    ),
    suspending(
      "closeall",
      "",
      `Closes every open file.
      ? openwrite "one openwrite "two closeall show allopen
      []`,
      closer((streams) => streams.closeAll()),
      { ...LIBRARY, gives: "nothing" },
    ),
    command(
      "erasefile erf",
      "file",
      `Deletes a file, if it exists.
      ? save "old.lg erasefile "old.lg show filep "old.lg
      false`,
      eraseFile,
    ),
    routine(
      "dribble",
      "file",
      `Starts copying all that is typed and shown into a new file.
      ? dribble "log print 6 * 7 nodribble
      42
      ? openread "log setread "log print readword close "log
      42`,
      dribble,
      { gives: "nothing" },
    ),
    suspending(
      "nodribble",
      "",
      `Stops the copying, and closes the dribble file.
      ? dribble "log print "kept nodribble print "lost
      kept
      lost
      ? openread "log setread "log show list readword eofp
      [kept true]`,
      closer((streams) => streams.stopDribble()),
      { gives: "nothing" },
    ),
    command(
      "setread",
      "file",
      `Chooses the open file that READLIST and its kin read. The input [] chooses standard input.
      ? openwrite "note setwrite "note print [a b] close "note
      ? openread "note setread "note show readlist close "note
      [a b]`,
      (m, file) => m.streams.setReader(file),
    ),
    command(
      "setwrite",
      "file",
      `Chooses the open file that PRINT and its kin write to. The input [] chooses standard output, and [variable size] a buffer.
      ? setwrite [text 100] type "quiet setwrite [] show :text
      quiet`,
      (m, file) => {
        if (file instanceof Cons && !m.streams.isOpen(file)) openBuffer(m, file, true);
        m.streams.setWriter(file);
      },
    ),
    operation(
      "reader",
      "",
      `Outputs the name of the file being read, or [].
      ? save "work.lg openread "work.lg setread "work.lg show reader
      work.lg`,
      (m) => m.streams.reader?.name ?? null,
    ),
    operation(
      "writer",
      "",
      `Outputs the name of the file being written, or [].
      ? show writer
      []`,
      (m) => m.streams.writer?.name ?? null,
    ),
    command(
      "setreadpos",
      "position",
      `Moves the reader to a position, counted in bytes from 0.
      ? openwrite "note setwrite "note print "turtle close "note
      ? openread "note setread "note setreadpos 3 print readword
      tle`,
      (m, position) => setPosition(m.streams.reader, position),
    ),
    command(
      "setwritepos",
      "position",
      `Moves the writer to a position, counted in bytes from 0.
      ? openwrite "note setwrite "note print "cat
      ? setwritepos 0 type "b close "note
      ? openread "note setread "note print readword
      bat`,
      (m, position) => setPosition(m.streams.writer, position),
    ),
    operation(
      "readpos",
      "",
      `Outputs the reader's position, or -1 if it has none.
      ? openwrite "note setwrite "note print "turtle close "note
      ? openread "note setread "note ignore readchars 2 show readpos
      2`,
      (m) => positionOf(m.streams.reader),
    ),
    operation(
      "writepos",
      "",
      `Outputs the writer's position, or -1 if it has none.
      ? openwrite "note setwrite "note type "abc
      ? make "place writepos close "note show :place
      3`,
      (m) => positionOf(m.streams.writer),
    ),
    suspending(
      "eofp eof?",
      "",
      `Outputs TRUE if nothing is left to read.
      ? openwrite "empty close "empty
      ? openread "empty setread "empty show eofp
      true`,
      atEnd,
      { gives: "value", outputsKeyword: true },
    ),
    predicate(
      "filep file?",
      "file",
      `Outputs TRUE if the file exists and can be read.
      ? show filep "no.such.file
      false`,
      fileExists,
      LIBRARY,
    ),
  ],
};
