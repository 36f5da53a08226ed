/** Keeps entries from one run to the next. Its troubles never get in the way of typing. */
export interface HistoryStore {
  load(): string[];
  append(entry: string): void;
}

/** Earlier entries, oldest first. */
export class History {
  readonly entries: string[];
  readonly #store: HistoryStore | undefined;

  constructor(store?: HistoryStore) {
    this.#store = store;
    this.entries = store?.load() ?? [];
  }

  add(entry: string): void {
    if (entry.trim() === "" || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    this.#store?.append(entry);
  }
}
