/**
 * The programs that open documents belong to.
 *
 * A document may be only part of one: a file that another loads can call that one's procedures, and
 * renaming one of its own must reach that file too. So the other open documents, and the Logo files
 * in its folder, are searched for those that load it.
 */
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Analysis, analyze } from "../../analysis/check.ts";
import type { Program, SourceText } from "../../analysis/program.ts";
import type { SourceFile } from "../../analysis/source.ts";
import { resolvePath } from "../../host/deno/files.ts";
import { ignoringErrors } from "../../host/host.ts";
import { basename, dirname, join } from "../../host/std.ts";
import { type CheckSetting, readSource } from "../check/setting.ts";
import type { TextDocument, TextDocuments } from "./protocol.ts";

const LOGO_FILE = /\.(lg|logo|lgo)$/i;
/** A folder with more is a collection, not a program. */
const MOST_NEIGHBOURS = 200;

/** A document, as one of the files of a program. */
export interface DocumentView extends Analysis {
  readonly file: SourceFile;
}

/** A document that has never been saved goes by its URI. */
function pathOf(uri: string): string {
  return ignoringErrors(() => fileURLToPath(uri)) ?? uri;
}

function identify(path: string): string {
  return ignoringErrors(() => resolvePath(path)) ?? path;
}

function fileIn({ files }: Program, path: string): SourceFile | undefined {
  const identity = identify(path);
  return files.find((file) => identify(file.path) === identity);
}

export class Documents {
  readonly #setting: CheckSetting;
  readonly #open: TextDocuments<TextDocument>;
  readonly #views = new Map<string, Promise<DocumentView[]>>();

  constructor(setting: CheckSetting, open: TextDocuments<TextDocument>) {
    this.#setting = setting;
    this.#open = open;
  }

  /** Must be called when any text may have changed. */
  forget(): void {
    this.#views.clear();
  }

  /** The document in each program that it is part of, the largest first. None if it is not open. */
  viewsOf(uri: string): Promise<DocumentView[]> {
    let views = this.#views.get(uri);
    if (views === undefined) this.#views.set(uri, views = this.#findViews(uri));
    return views;
  }

  /** An open document keeps the spelling that the editor gave it. */
  uriOf({ path }: SourceFile): string {
    const identity = identify(path);
    const open = this.#open.keys().find((uri) => identify(pathOf(uri)) === identity);
    return open ?? pathToFileURL(path).href;
  }

  async #findViews(uri: string): Promise<DocumentView[]> {
    const text = this.#open.get(uri)?.getText();
    if (text === undefined) return [];
    const own = { path: pathOf(uri), text };
    const unsaved = new Map(
      this.#open.all().map((document) => {
        const path = pathOf(document.uri);
        return [identify(path), { path, text: document.getText() }];
      }),
    );
    const others = new Map([...this.#neighbours(own.path), ...unsaved]);
    others.delete(identify(own.path));
    const { m, startup } = this.#setting;
    const options = {
      identify,
      isForEditor: true,
      unsaved: (identity: string) => unsaved.get(identity)?.text,
    };
    const views: DocumentView[] = [];
    const roots: SourceText[] = [own];
    for (const root of roots) {
      const analysis = await analyze(m, [root, ...startup()], options);
      const file = fileIn(analysis.program, own.path);
      if (file === undefined || file.isLibrary) continue;
      views.push({ ...analysis, file });
      // Whatever loads a file has to name it.
      const stem = basename(root.path).replace(LOGO_FILE, "").toLowerCase();
      for (const [identity, other] of others) {
        if (!other.text.toLowerCase().includes(stem)) continue;
        roots.push(other);
        others.delete(identity);
      }
    }
    return views.sort((a, b) => b.program.files.length - a.program.files.length);
  }

  #neighbours(path: string): [string, SourceText][] {
    const { m } = this.#setting;
    const folder = dirname(path);
    const names = ignoringErrors(() => [...m.host.files.list(folder)]) ?? [];
    const paths = names.filter((name) => LOGO_FILE.test(name)).map((name) => join(folder, name));
    if (paths.length > MOST_NEIGHBOURS) return [];
    return paths.filter((path) => ignoringErrors(() => m.host.files.isReadable(path)))
      .map((path) => [identify(path), { path, text: readSource(m, path) ?? "" }]);
  }
}
