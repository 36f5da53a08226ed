/**
 * Writing a whole file so that a failure loses nothing, and so that it stays the same file.
 *
 * Renaming a finished draft is safest, since nobody ever sees half of it. But that makes a new
 * file, so it is done only where nobody could tell. Otherwise the file is written in place: the old
 * contents are put back after a failure, and a spare copy outlasts a crash.
 *
 * The work is done in short steps by generators, which undo it if they are given up.
 */
import { type Disk, type FileFacts, type Handle, openReadably, peek } from "./disk.ts";
import { HostError, ignoringErrors, totalLength } from "../host.ts";
import { basename, IS_WINDOWS, join } from "../std.ts";

type Steps<Result = void> = Generator<void, Result>;

/** Bytes in one step, which includes waiting for the disk. */
const STEP = 1 << 22;
/** Leaves room for a suffix, in a name of 255 bytes. */
const LONGEST_STEM = 60;
/** Milliseconds. Whoever has the lock for longer is not another SAVE. */
const LOCK_TIMEOUT = 2000;
const PRIVATE = 0o600;

function spareName(path: string, extension: string): string {
  const stem = [...basename(path)].slice(0, LONGEST_STEM).join("");
  return `${stem}.${crypto.randomUUID().slice(0, 8)}.${extension}`;
}

function beside(path: string, name: string): string {
  return path.slice(0, path.lastIndexOf(basename(path))) + name;
}

/** Writes the part of the contents between two positions. */
function* writeRange(
  file: Handle,
  chunks: readonly Uint8Array[],
  from = 0,
  to = Infinity,
): Steps {
  let [start, unsynced] = [0, 0];
  for (const chunk of chunks) {
    const end = Math.min(start + chunk.length, to);
    for (let at = Math.max(start, from); at < end; at += STEP) {
      const piece = chunk.subarray(at - start, Math.min(at + STEP, end) - start);
      file.write(piece, at);
      if ((unsynced += piece.length) < STEP) continue;
      file.sync();
      unsynced = 0;
      yield;
    }
    start += chunk.length;
  }
  if (unsynced > 0) file.sync();
}

/** Makes a file and has `fill` write it. False, with no file left, if either cannot be done. */
function* tryToCreate(
  disk: Disk,
  path: string,
  mode: number | undefined,
  fill: (file: Handle) => Steps<boolean>,
): Steps<boolean> {
  const file = disk.mayWrite(path)
    ? ignoringErrors(() => disk.open(path, { write: true, createNew: true, mode }))
    : undefined;
  if (file === undefined) return false;
  let isWhole = false;
  try {
    return isWhole = yield* fill(file);
  } catch (error) {
    if (error instanceof HostError) return false;
    throw error;
  } finally {
    file.close();
    if (!isWhole) ignoringErrors(() => disk.remove(path));
  }
}

/**
 * An access control list cannot be seen from here. On Unix, whatever one grants shows in the
 * group's bits, so those must give no more than everybody has.
 */
function canBeCopied({ isFile, nlink, mode }: FileFacts): boolean {
  return !IS_WINDOWS && isFile && nlink === 1 && mode !== null && (mode >> 3 & ~mode & 7) === 0;
}

function* byRenaming(
  disk: Disk,
  path: string,
  chunks: readonly Uint8Array[],
  old: FileFacts | undefined,
): Steps<boolean> {
  // Renaming would get round a file's being read-only.
  if (old !== undefined) disk.open(path, { write: true }).close();
  const draft = beside(path, spareName(path, "tmp"));
  return yield* tryToCreate(disk, draft, old && PRIVATE, function* (file): Steps<boolean> {
    if (old !== undefined) {
      const { uid, gid } = file.stat();
      if (uid !== old.uid || gid !== old.gid) return false;
      disk.chmod(draft, (old.mode ?? PRIVATE) & 0o7777);
    }
    yield* writeRange(file, chunks);
    disk.rename(draft, path);
    return true;
  });
}

function* readPieces(file: Handle, end: number): Generator<Uint8Array> {
  for (let at = 0; at < end; at += STEP) {
    const piece = new Uint8Array(Math.min(STEP, end - at));
    yield piece.subarray(0, file.read(piece, at));
  }
}

/** Gives the copy's path, or undefined if there is nowhere to put it. */
function* makeSpare(
  disk: Disk,
  path: string,
  contents: () => Iterable<Uint8Array>,
): Steps<string | undefined> {
  const name = spareName(path, "bak");
  for (const spare of [beside(path, name), join(disk.temporaryFolder(), name)]) {
    const isMade = yield* tryToCreate(disk, spare, PRIVATE, function* (file): Steps<boolean> {
      for (const piece of contents()) {
        file.write(piece);
        file.sync();
        yield;
      }
      return true;
    });
    if (isMade) return spare;
  }
}

function* overwrite(
  disk: Disk,
  path: string,
  chunks: readonly Uint8Array[],
  [file, canRead]: [Handle, boolean],
): Steps {
  for (const end = Date.now() + LOCK_TIMEOUT; file.tryLock?.() === false && Date.now() < end;) {
    yield;
  }
  const [oldSize, size] = [file.size(), totalLength(chunks)];
  // Old contents that cannot be read are at least left alone until the new are whole elsewhere.
  const contents = (): Iterable<Uint8Array> => canRead ? readPieces(file, oldSize) : chunks;
  const spare = oldSize > 0 ? yield* makeSpare(disk, path, contents) : undefined;
  const displaced: Uint8Array[] = [];
  let [isWhole, isTouched] = [false, false];
  let failure: HostError | undefined;
  try {
    for (const piece of readPieces(file, canRead ? Math.min(oldSize, size) : 0)) {
      displaced.push(piece);
      yield;
    }
    // The part that needs more room goes first, so a full disk shows while all the old is there.
    yield* writeRange(file, chunks, oldSize);
    isTouched = true;
    yield* writeRange(file, chunks, 0, oldSize);
    if (size < oldSize) file.truncate(size);
    isWhole = true;
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    failure = error;
  } finally {
    isWhole ||= ignoringErrors(() => {
      file.truncate(oldSize);
      if (isTouched) Array.from(writeRange(file, displaced));
      return canRead || !isTouched;
    }) === true;
    if (isWhole && spare !== undefined) ignoringErrors(() => disk.remove(spare));
  }
  if (failure === undefined) return;
  if (isWhole || spare === undefined) throw failure;
  const kept = `the ${canRead ? "old" : "new"} contents are in ${spare}`;
  throw new HostError("failed", `${failure.message}; ${kept}`);
}

function* inPlace(disk: Disk, path: string, chunks: readonly Uint8Array[]): Steps {
  let mustRemove = disk.mayRead(path) && peek(disk, path, "stat") === undefined;
  const opened = openReadably(disk, path, { write: true, create: true });
  try {
    yield* overwrite(disk, path, chunks, opened);
    mustRemove = false;
  } finally {
    opened[0].close();
    // The path may be a link to the file that was made.
    if (mustRemove) ignoringErrors(() => disk.remove(disk.realPath(path)));
  }
}

export function* replacing(disk: Disk, path: string, chunks: readonly Uint8Array[]): Steps {
  const old = peek(disk, path, "lstat");
  const mayRename = old === undefined ? disk.mayRead(path) : canBeCopied(old);
  if (mayRename && (yield* byRenaming(disk, path, chunks, old))) return;
  yield* inPlace(disk, path, chunks);
}
