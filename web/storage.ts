/** Keeps Logo's files in the browser, and in step between tabs. */
import { notify } from "./dom.ts";

const STORE = "files";

export function reportStorageFailure(error: unknown): void {
  notify(
    (error as Error | null)?.name === "QuotaExceededError"
      ? "This browser's storage is full, so the latest changes will be lost when the page closes. Download what you want to keep."
      : "This browser is not letting the page keep anything. Download what you want to keep.",
  );
}

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export class FileStore {
  readonly files = new Map<string, Uint8Array>();
  /** Is told of every change. `isNews` says that it did not come from this page's Logo. */
  readonly listeners: ((path: string, bytes: Uint8Array | undefined, isNews: boolean) => void)[] =
    [];
  readonly #database: Promise<IDBDatabase>;
  readonly #otherTabs: BroadcastChannel;

  constructor(name: string) {
    this.#database = Promise.resolve().then(() => {
      const request = indexedDB.open(name);
      request.onupgradeneeded = () => request.result.createObjectStore(STORE);
      return settled(request);
    });
    this.#otherTabs = new BroadcastChannel(name);
    this.#otherTabs.onmessage = ({ data: [path, bytes] }) => this.#note(path, bytes, true);
  }

  /** A refusal is reported only when there is something to keep. */
  async load(): Promise<void> {
    const store = await this.#database.then(
      (database) => database.transaction(STORE).objectStore(STORE),
      () => {},
    );
    if (store === undefined) return;
    const [paths, contents] = await Promise.all([
      settled(store.getAllKeys()),
      settled(store.getAll()),
    ]);
    for (const [index, path] of paths.entries()) this.#note(`${path}`, contents[index], true);
  }

  #note(path: string, bytes: Uint8Array | undefined, isNews: boolean): void {
    if (bytes === undefined) this.files.delete(path);
    else this.files.set(path, bytes);
    for (const listener of this.listeners) listener(path, bytes, isNews);
  }

  /** Without bytes, it removes the file. */
  put(path: string, bytes: Uint8Array | undefined, isNews = true): void {
    this.#note(path, bytes, isNews);
    this.#otherTabs.postMessage([path, bytes]);
    this.#database.then((database) => {
      const transaction = database.transaction(STORE, "readwrite");
      transaction.onabort = () => reportStorageFailure(transaction.error);
      if (bytes === undefined) transaction.objectStore(STORE).delete(path);
      else transaction.objectStore(STORE).put(bytes, path);
    }).catch(reportStorageFailure);
  }
}
