/** A small client of the language server. */
import { Buffer } from "node:buffer";
import { toFileUrl } from "@std/path";
import { type Folder, LOGO } from "./command.ts";

export class Editor {
  /** The notifications that have come and have not been taken. */
  #notes = [];
  #waiting = new Map();
  #wake = () => {};
  #count = 0;
  #folder;
  #child;
  #writer;
  #reading;

  constructor(folder: Folder, args = []) {
    this.#folder = folder;
    this.#child = folder.spawn([...LOGO, "--lsp", ...args]);
    this.#writer = this.#child.stdin.getWriter();
    this.#reading = this.#read();
  }

  static async start(folder: Folder, args = [], params = {}) {
    const editor = new Editor(folder, args);
    await editor.initialize(params);
    return editor;
  }

  async initialize(params = {}) {
    const start = { processId: null, rootUri: null, capabilities: {}, ...params };
    this.capabilities = (await this.request("initialize", start)).capabilities;
    await this.notify("initialized", {});
  }

  get status() {
    return this.#child.status;
  }

  uri(name) {
    return name.includes(":") ? name : toFileUrl(this.#folder.at(name)).href;
  }

  async #read() {
    let bytes = Buffer.alloc(0);
    for await (const chunk of this.#child.stdout) {
      bytes = Buffer.concat([bytes, chunk]);
      for (
        let head;
        (head = /^Content-Length: (\d+)\r\n\r\n/.exec(bytes.toString("latin1", 0, 40)));
      ) {
        const end = head[0].length + Number(head[1]);
        if (bytes.length < end) break;
        const message = JSON.parse(bytes.toString("utf8", head[0].length, end));
        bytes = bytes.subarray(end);
        if (message.method === undefined) this.#waiting.get(message.id)(message);
        else this.#notes.push(message);
        this.#wake();
      }
    }
    for (const answer of this.#waiting.values()) {
      answer({ error: { message: "The server has gone" } });
    }
  }

  #send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    return this.#writer.write(
      Buffer.from(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`),
    );
  }

  notify(method, params) {
    return this.#send({ method, params });
  }

  async request(method, params) {
    const id = ++this.#count;
    const answer = new Promise((resolve) => this.#waiting.set(id, resolve));
    await this.#send({ id, method, params });
    const { result, error } = await answer;
    if (error !== undefined) throw Object.assign(new Error(error.message), error);
    return result;
  }

  open(name, text) {
    const textDocument = { uri: this.uri(name), languageId: "logo", version: 1, text };
    return this.notify("textDocument/didOpen", { textDocument });
  }

  ask(method, name, line, character, more = {}) {
    const place = { textDocument: { uri: this.uri(name) }, position: { line, character } };
    return this.request(`textDocument/${method}`, { ...place, ...more });
  }

  /** Waits for a notification that passes a test, and drops those before it. */
  async next(method, test = () => true) {
    for (;;) {
      const note = this.#notes.shift();
      if (note === undefined) await new Promise((resolve) => this.#wake = resolve);
      else if (note.method === method && test(note.params)) return note.params;
    }
  }

  async diagnostics(name, version = 1) {
    const isWanted = (params) => params.uri === this.uri(name) && params.version === version;
    return (await this.next("textDocument/publishDiagnostics", isWanted)).diagnostics;
  }

  /** Closes the server's input, and gives its status and standard error. */
  async close() {
    await this.#writer.close().catch(() => {});
    const stderr = await new Response(this.#child.stderr).text();
    await this.#reading;
    return [(await this.#child.status).code, stderr];
  }

  async [Symbol.asyncDispose]() {
    await this.request("shutdown");
    await this.notify("exit");
    const [code, stderr] = await this.close();
    if (code !== 0 || stderr !== "") throw new Error(`The server ended with ${code}: ${stderr}`);
  }
}
