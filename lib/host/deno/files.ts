/** The real file system, through Deno. */
import { type Disk, type Handle, type OpenOptions, peek } from "../disk/disk.ts";
import { diskFiles } from "../disk/files.ts";
import { realPathOf } from "../disk/real_paths.ts";
import { type ByteSource, type Files, ignoringErrors, type Pipe } from "../host.ts";
import { Outlet, type Send } from "../outlet.ts";
import { ensureDirSync } from "../std.ts";
import { environment } from "./environment.ts";
import { isGranted, meansTryAgain, rethrow, translatingErrors } from "./errors.ts";
import { keysOnDemand } from "./keys.ts";
import { pause, plainly, writeInBackground, writeNow } from "./writes.ts";

const CHUNK_SIZE = 65536;

/** What `fsync` says on a file system that has none. */
const CANNOT_SYNC = /^(EINVAL|ENOTSUP|EOPNOTSUPP|ENOSYS)$/;

export function byteSource(from: { read(into: Uint8Array): Promise<number | null> }): ByteSource {
  const buffer = new Uint8Array(CHUNK_SIZE);
  return {
    async read(): Promise<Uint8Array | null> {
      for (let failures = 1;; failures++) {
        try {
          const count = await from.read(buffer);
          return count === null ? null : buffer.subarray(0, count);
        } catch (error) {
          if (!meansTryAgain(error)) rethrow(error);
        }
        await pause(failures);
      }
    },
  };
}

function translated<Inputs extends unknown[], Result>(
  call: (...inputs: Inputs) => Result,
): (...inputs: Inputs) => Result {
  return (...inputs) => translatingErrors(() => call(...inputs));
}

function handle(file: Deno.FsFile): Handle {
  // Undefined when it is not known, as after a failure or an append.
  let at: number | undefined = 0;
  const seek = (position: number | undefined): void => {
    if (position !== undefined && position !== at) file.seekSync(position, Deno.SeekMode.Start);
    at = undefined;
  };
  return {
    read: translated((into, position) => {
      seek(position);
      // A network file system, or /proc, may give less than there is.
      let done = 0;
      for (let count = 1; count > 0 && done < into.length; done += count) {
        count = file.readSync(done === 0 ? into : into.subarray(done)) ?? 0;
      }
      at = position + done;
      return done;
    }),
    write: translated((bytes, position) => {
      seek(position);
      writeNow(file, plainly(bytes));
      if (position !== undefined) at = position + bytes.length;
    }),
    size: translated(() => at = file.seekSync(0, Deno.SeekMode.End)),
    stat: translated(() => file.statSync()),
    truncate: translated((size) => file.truncateSync(size)),
    sync(): void {
      try {
        file.syncSync();
      } catch (error) {
        if (!CANNOT_SYNC.test(`${(error as { code?: string }).code}`)) rethrow(error);
      }
    },
    tryLock: () => ignoringErrors(() => file.tryLockSync(true)) ?? true,
    close: () => file.close(),
  };
}

function pipe(file: Deno.FsFile, path: string): Pipe {
  const outlet = new Outlet();
  const send: Send = (bytes) => writeInBackground(file, plainly(bytes)).catch(rethrow);
  // A write would wait behind a pending read of the same handle.
  let forKeys: Deno.FsFile | undefined;
  const close = (): void => (forKeys?.close(), file.close());
  return {
    ...byteSource(file),
    openKeys: translated(() => keysOnDemand(file, byteSource(forKeys = Deno.openSync(path)))),
    write: (bytes) => outlet.add(send, bytes),
    drained: () => outlet.drained(),
    close: () =>
      outlet.isBusy ? outlet.add(() => Promise.resolve(close()), new Uint8Array()) : close(),
  };
}

async function openSpecial(path: string, options: OpenOptions): Promise<Deno.FsFile> {
  if (!peek(denoDisk, path, "stat")?.isFifo) return await Deno.open(path, options);
  const { openFifo } = await import("./fifos.ts");
  return await openFifo(path, options);
}

export const denoDisk: Disk = {
  mayRead: (path) => isGranted({ name: "read", path }),
  mayWrite: (path) => isGranted({ name: "write", path }),
  open: translated((path, options) => handle(Deno.openSync(path, options))),
  openPipe: (path, options) => openSpecial(path, options).then((file) => pipe(file, path), rethrow),
  stat: translated((path) => Deno.statSync(path)),
  lstat: translated((path) => Deno.lstatSync(path)),
  readLink: translated((path) => Deno.readLinkSync(path)),
  realPath: translated((path) => Deno.realPathSync(path)),
  currentFolder: translated(() => Deno.cwd()),
  temporaryFolder: () => environment("TEMP") ?? environment("TMPDIR") ?? "/tmp",
  chmod: translated((path, mode) => Deno.chmodSync(path, mode)),
  rename: translated((from, to) => Deno.renameSync(from, to)),
  remove: translated((path) => Deno.removeSync(path)),
  list: translated((path) => Array.from(Deno.readDirSync(path), (entry) => entry.name)),
  makeFolder: translated((path) => {
    // @std looks before it makes, which takes a permission that making does not.
    if (denoDisk.mayRead(path)) ensureDirSync(path);
    else Deno.mkdirSync(path, { recursive: true });
  }),
};

export const denoFiles: Files = diskFiles(denoDisk);

export function resolvePath(path: string): string {
  return realPathOf(denoDisk, path);
}
