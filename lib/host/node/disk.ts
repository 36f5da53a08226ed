/** The real file system, through Node. */
import type { Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import type { Disk, FileFacts, Handle, OpenOptions } from "../disk/disk.ts";
import { HostError, type Pipe } from "../host.ts";
import { builtin, nodeProcess } from "./builtins.ts";
import { codeOf, rethrow, translating } from "./errors.ts";
import { Outlet, type Send } from "../outlet.ts";

const CHUNK_SIZE = 65536;

function factsOf(stats: Stats): FileFacts {
  return {
    ...stats,
    isFile: stats.isFile(),
    isDirectory: stats.isDirectory(),
    isSymlink: stats.isSymbolicLink(),
    isFifo: stats.isFIFO(),
  };
}

function flagsFor({ read, write, append, truncate, create, createNew }: OpenOptions): number {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_TRUNC, O_CREAT, O_EXCL } =
    builtin("fs").constants;
  const access = !write && !append ? O_RDONLY : read ? O_RDWR : O_WRONLY;
  return access | (append ? O_APPEND : 0) | (truncate ? O_TRUNC : 0) | (create ? O_CREAT : 0) |
    (createNew ? O_CREAT | O_EXCL : 0);
}

function handle(file: number): Handle {
  const fs = builtin("fs");
  return translating<Handle>({
    read(into, position): number {
      let done = 0;
      for (let count = 1; count > 0 && done < into.length; done += count) {
        count = fs.readSync(file, into, done, into.length - done, position + done);
      }
      return done;
    },
    write(bytes, position): void {
      for (let done = 0; done < bytes.length;) {
        const at = position === undefined ? null : position + done;
        const count = fs.writeSync(file, bytes, done, bytes.length - done, at);
        if (count === 0) throw new HostError("failed", "Nothing could be written");
        done += count;
      }
    },
    size: () => fs.fstatSync(file).size,
    stat: () => factsOf(fs.fstatSync(file)),
    truncate: (size) => fs.ftruncateSync(file, size),
    sync(): void {
      try {
        fs.fsyncSync(file);
      } catch (error) {
        // Some file systems have no such call.
        if (!/^(EINVAL|ENOTSUP|ENOSYS)$/.test(codeOf(error))) throw error;
      }
    },
    close: () => fs.closeSync(file),
  });
}

function pipe(file: FileHandle): Pipe {
  const outlet = new Outlet();
  const send: Send = (bytes) => file.appendFile(bytes).catch(rethrow);
  const close = (): void => void file.close().catch(() => {});
  return {
    async read(): Promise<Uint8Array | null> {
      const { buffer, bytesRead } = await file.read(new Uint8Array(CHUNK_SIZE)).catch(rethrow);
      return bytesRead === 0 ? null : buffer.subarray(0, bytesRead);
    },
    write: (bytes) => outlet.add(send, bytes),
    drained: () => outlet.drained(),
    close: () => void Promise.resolve(outlet.drained()).then(close, close),
  };
}

export function nodeDisk(): Disk {
  const fs = builtin("fs");
  return translating<Disk>({
    mayRead: (path) => nodeProcess().permission?.has("fs.read", path) ?? true,
    mayWrite: (path) => nodeProcess().permission?.has("fs.write", path) ?? true,
    open: (path, options) => handle(fs.openSync(path, flagsFor(options), options.mode)),
    openPipe: (path, options) => fs.promises.open(path, flagsFor(options)).then(pipe, rethrow),
    stat: (path) => factsOf(fs.statSync(path)),
    lstat: (path) => factsOf(fs.lstatSync(path)),
    readLink: (path) => fs.readlinkSync(path),
    realPath: (path) => fs.realpathSync.native(path),
    currentFolder: () => nodeProcess().cwd(),
    temporaryFolder: () => builtin("os").tmpdir(),
    chmod: (path, mode) => fs.chmodSync(path, mode),
    rename: (from, to) => fs.renameSync(from, to),
    remove: (path) => fs.unlinkSync(path),
    list: (path) => fs.readdirSync(path),
    makeFolder: (path) => void fs.mkdirSync(path, { recursive: true }),
  });
}
