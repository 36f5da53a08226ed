/**
 * Opening a named pipe waits for its other end. Before 2.9, even `Deno.open` does that on the main
 * thread, where no timeout or signal can be heard. So there a worker does the waiting.
 */
import { isGranted } from "./errors.ts";
import type { OpenOptions } from "../disk/disk.ts";
import { ignoringErrors } from "../host.ts";

const WAITER = `let file;
onmessage = ({ data }) => {
  if (data === null) return file?.close(), close();
  try { file = Deno.openSync(data.path, data.options); } catch {}
  postMessage(null);
};`;

function opensInBackground(): boolean {
  const [major, minor] = Deno.version.deno.split(".").map(Number);
  return major > 2 || minor >= 9;
}

export async function openFifo(path: string, options: OpenOptions): Promise<Deno.FsFile> {
  if (opensInBackground()) return await Deno.open(path, options);
  const waiter = new Worker(`data:text/javascript,${encodeURIComponent(WAITER)}`, {
    type: "module",
  });
  await new Promise((resolve) => {
    waiter.onmessage = resolve;
    waiter.postMessage({ path, options });
  });
  // The other end may have come and gone by now. Being both ends for a moment saves waiting again.
  const bothEnds = isGranted({ name: options.read ? "write" : "read", path })
    ? ignoringErrors(() => Deno.openSync(path, { read: true, write: true }))
    : undefined;
  try {
    return await Deno.open(path, options);
  } finally {
    bothEnds?.close();
    waiter.postMessage(null);
  }
}
