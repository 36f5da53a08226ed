/** The rows of a page's list of files. */
import { download, element } from "./dom.ts";
import type { FileStore } from "./storage.ts";

export function row(
  name: string,
  actions: Readonly<Record<string, (() => unknown) | undefined>>,
): HTMLElement {
  const buttons = Object.entries(actions).flatMap(([label, onclick]) =>
    onclick === undefined
      ? []
      : element("button", { onclick, ariaLabel: `${label} ${name}` }, label)
  );
  return element("li", {}, element("span", {}, name), ...buttons);
}

export function deleting(name: string, remove: () => void): () => void {
  return () => void (confirm(`Delete ${name} for good?`) && remove());
}

/** `opener` may give a way to open a file. */
export function fileRows(
  store: FileStore,
  opener?: (path: string, bytes: Uint8Array) => (() => void) | undefined,
): HTMLElement[] {
  return [...store.files].sort(([a], [b]) => a.localeCompare(b)).map(([path, bytes]) =>
    row(path, {
      Open: opener?.(path, bytes),
      Download: () => download(path, bytes),
      Delete: deleting(path, () => store.put(path, undefined)),
    })
  );
}
