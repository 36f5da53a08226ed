/** What both pages have: Logo in a worker, its text on xterm.js, its picture, and Stop. */
import { FitAddon } from "npm:@xterm/addon-fit@0.11.0";
import xterm from "npm:@xterm/xterm@6.0.0/lib/xterm.js";
import type { Terminal } from "npm:@xterm/xterm@6.0.0";
import { find, notify } from "./dom.ts";
import type {
  Activity,
  Assets,
  FromWorker,
  Needs,
  PageJob,
  Question,
  RunEnding,
  ToWorker,
} from "./messages.ts";
import { Picture } from "./picture.ts";
import type { FileStore } from "./storage.ts";

const SCROLLBACK = 5000;
const STATUS: Record<RunEnding, string> = {
  finished: "Finished",
  stopped: "Stopped",
  failed: "Failed",
};
const THEME = {
  ...{
    background: "#14161f",
    foreground: "#e8eaf2",
    cursor: "#ffd257",
    black: "#14161f",
    brightBlack: "#8b93a7",
  },
  ...{
    red: "#ff6b6b",
    green: "#5fdd85",
    yellow: "#ffd257",
    blue: "#6aa5ff",
    magenta: "#e08bff",
    cyan: "#5fe0e6",
  },
  ...{ white: "#e8eaf2", brightBlue: "#8dbaff" },
};

/** Where the pages differ. */
export interface StageOwner {
  /** `text` has no picture. */
  layoutFor(needs: Needs): "text" | "drawing" | "both";
  /** Whether the terminal may take the keyboard from whatever has it. */
  mayTakeKeys(): boolean;
  onEnding?(line: number | undefined): void;
  edit?(text: string): Promise<string | undefined>;
}

export class Stage {
  readonly terminal: Terminal = new xterm.Terminal({
    scrollback: SCROLLBACK,
    theme: THEME,
    fontFamily: 'ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace',
    fontSize: innerWidth < 600 ? 13 : 15,
    cursorBlink: true,
  });
  readonly #fit = new FitAddon();
  readonly #picture = new Picture(find("canvas"), (message) => this.send(message));
  readonly #worker = new Worker(
    URL.createObjectURL(new Blob([find("#worker").textContent ?? ""], { type: "text/javascript" })),
  );
  readonly #owner: StageOwner;
  readonly #store: FileStore;
  readonly #questions = new Map<number, PromiseWithResolvers<unknown>>();
  #questionCount = 0;
  #run = 0;
  #activity: Activity = "ended";
  /** What the status says once nothing is running. */
  #ending = "";
  #hasProgram = false;

  constructor(assets: Assets, store: FileStore, owner: StageOwner) {
    [this.#owner, this.#store] = [owner, store];
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.onerror = () => notify("Logo could not start in this browser.");
    this.send({ kind: "assets", assets });
    store.listeners.push((path, bytes, isNews) =>
      void (isNews && this.send({ kind: "file", path, bytes }))
    );
    this.terminal.loadAddon(this.#fit);
    this.terminal.open(find("#terminal"));
    this.terminal.onData((text) => this.send({ kind: "keys", text }));
    new ResizeObserver(() => this.#resize()).observe(find("#terminal"));
    find("#stop").onclick = () => this.send({ kind: "stop" });
    // A click on the picture must not take the keys away from a program that wants both.
    this.#picture.canvas.onmousedown = (event) => (event.preventDefault(), this.terminal.focus());
    for (const button of document.querySelectorAll<HTMLElement>("[data-arrow]")) {
      button.onpointerdown = (
        event,
      ) => (event.preventDefault(),
        this.send({ kind: "keys", text: `\x1b[${button.dataset.arrow}` }));
    }
    addEventListener("keydown", (event) => {
      if (event.key !== "." || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.send({ kind: "stop" });
    }, { capture: true });
  }

  send(message: ToWorker): void {
    this.#worker.postMessage(message);
  }

  ask<Answer>(question: Question): Promise<Answer> {
    const id = ++this.#questionCount;
    const answer = Promise.withResolvers<unknown>();
    this.#questions.set(id, answer);
    this.send({ kind: "ask", id, question });
    return answer.promise as Promise<Answer>;
  }

  /** Whatever was running is stopped, and nothing more of it is shown. */
  start(job: PageJob): void {
    this.send({ kind: "run", run: ++this.#run, job });
    // This resets the terminal after whatever it has still to show.
    this.terminal.write("\x1bc");
    this.#picture.clear();
    find("#cut").hidden = true;
    this.#ending = "";
    this.#hasProgram = "packed" in job || job.text !== "";
    this.#show("running");
  }

  #resize(): void {
    this.#fit.fit();
    const size = { columns: this.terminal.cols, rows: this.terminal.rows };
    this.send({ kind: "resize", run: this.#run, size, room: this.#picture.room });
  }

  #show(activity: Activity): void {
    const isBusy = activity === "running" || activity === "asking";
    if (activity === "asking" && this.#owner.mayTakeKeys()) this.terminal.focus();
    // An instruction that is typed after the program has ended is no longer part of that.
    if (isBusy && this.#activity === "ready") this.#ending = "";
    document.body.dataset.activity = this.#activity = activity;
    find("#status").textContent = isBusy ? "Running" : this.#ending;
    find<HTMLButtonElement>("#stop").disabled = !isBusy;
  }

  #write(text: string): void {
    const run = this.#run;
    this.terminal.write(text, () => {
      if (run !== this.#run) return;
      this.send({ kind: "shown", count: text.length });
      find("#cut").hidden = this.terminal.buffer.normal.baseY < SCROLLBACK;
    });
  }

  #receive(message: FromWorker): void {
    if ("run" in message && message.run !== this.#run) return;
    switch (message.kind) {
      case "needs":
        document.body.dataset.layout = this.#owner.layoutFor(message.needs);
        return this.#resize();
      case "output":
        return this.#write(message.text);
      case "frame":
        if (document.body.dataset.layout === "text") document.body.dataset.layout = "both";
        this.#picture.show(message.frame);
        return void requestAnimationFrame(() =>
          message.run === this.#run && this.send({ kind: "painted" })
        );
      case "activity":
        return this.#show(message.activity);
      case "ending":
        this.#ending = this.#hasProgram ? STATUS[message.ending] : "";
        this.#show(this.#activity);
        return this.#owner.onEnding?.(message.line);
      case "edit":
        return void this.#owner.edit?.(message.text).then((text) =>
          this.send({ kind: "edited", text })
        );
      case "file":
        return this.#store.put(message.path, message.bytes, false);
      case "answer": {
        const question = this.#questions.get(message.id);
        this.#questions.delete(message.id);
        return message.error === undefined
          ? question?.resolve(message.answer)
          : question?.reject(new Error(message.error));
      }
    }
  }
}
