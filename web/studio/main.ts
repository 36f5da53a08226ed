/** The page for writing Logo: an editor beside the real prompt. `deno task web` builds it into one file. */
import type { Finding } from "../../lib/analysis/findings.ts";
import { decodeSource } from "../../lib/analysis/source.ts";
import { messageOf } from "../../lib/data/errors.ts";
import { ignoringErrors } from "../../lib/host/host.ts";
import { BERKELEY, SYNTAXES } from "../../lib/syntax/rules.ts";
import type { DialectName } from "../../primitives/dialects/mod.ts";
import { download, element, find, notify, pageData } from "../dom.ts";
import { deleting, fileRows, row } from "../file_list.ts";
import type { Assets } from "../messages.ts";
import { Stage } from "../stage.ts";
import { FileStore } from "../storage.ts";
import { ProgramEditor } from "./editor.ts";
import {
  latestName,
  OpenProgram,
  removeProgram,
  storedNames,
  storedText,
  unusedName,
} from "./programs.ts";

const PROGRAM_FILE = /\.(lg|logo|lgo)$/i;
const LARGEST_UPLOAD = 20e6;

const { assets, examples } = pageData<{ assets: Assets; examples: Record<string, string> }>();
const dialects = find<HTMLSelectElement>("#dialect");
const dialect = (): DialectName | undefined => dialects.value as DialectName | "" || undefined;
const rules = () => SYNTAXES.find(({ name }) => name === dialect()) ?? BERKELEY;
const dialog = (id: string): HTMLDialogElement => find(`#${id}`);

let program = new OpenProgram(latestName());
/** Whether the learner has gone on typing in the editor since pressing Run. */
let isWriting = false;

const store = new FileStore("parley");
const stage = new Stage(assets, store, {
  layoutFor: ({ drawing, cursor }) => !cursor ? "drawing" : drawing ? "both" : "text",
  mayTakeKeys: () => !(isWriting && editor.hasFocus),
  onEnding: (line) => editor.markFailure(isWriting ? undefined : line, true),
  edit: editInDialog,
});
const editor: ProgramEditor = new ProgramEditor(find("#editor"), "Logo program", {
  rules,
  check: (text) => stage.ask<Finding[]>({ kind: "check", text, dialect: dialect() }),
  onRun: run,
  onChange(text): void {
    isWriting = true;
    program.save(text);
    find("#name").textContent = program.name;
  },
});
const smallEditor = new ProgramEditor(find("#edit-text"), "Definitions", {
  rules,
  onRun: () => dialog("edit").close("save"),
});

function run(): void {
  isWriting = false;
  editor.markFailure(undefined, false);
  stage.start({ name: program.name, text: editor.text, dialect: dialect() });
}

/** Only the prompt. */
function startAfresh(): void {
  stage.start({ name: program.name, text: "", dialect: dialect() });
}

/** Without a text it is a stored program, and otherwise a new one that replaces none. */
function open(name: string, text?: string): void {
  if (program.isUnkept && !confirm(`${program.name} could not be kept. Leave it all the same?`)) {
    return;
  }
  program = new OpenProgram(text === undefined ? name : unusedName(name));
  editor.open(text ?? storedText(name) ?? examples["flower.lg"]);
  find("#name").textContent = program.name;
  for (const id of ["files", "examples"]) dialog(id).close();
  showTutorial(false);
}

function editInDialog(text: string): Promise<string | undefined> {
  const box = dialog("edit");
  box.returnValue = "";
  box.showModal();
  smallEditor.open(text);
  smallEditor.focus();
  return new Promise((resolve) =>
    box.onclose = () => resolve(box.returnValue === "save" ? smallEditor.text : undefined)
  );
}

function showTutorial(isShown: boolean): void {
  [find("#tutorial").hidden, find("#editor").hidden] = [!isShown, isShown];
  find("#show-tutorial").ariaPressed = `${isShown}`;
}

function listFiles(): void {
  const programs = [...new Set([program.name, ...storedNames()])].map((name) => {
    const isOpen = name === program.name;
    return row(name, {
      Open: isOpen ? undefined : () => open(name),
      Download: () => download(name, isOpen ? editor.text : storedText(name) ?? ""),
      Delete: isOpen ? undefined : deleting(name, () => (removeProgram(name), listFiles())),
    });
  });
  const files = fileRows(
    store,
    (path, bytes) => PROGRAM_FILE.test(path) ? () => open(path, decodeSource(bytes)) : undefined,
  );
  find("#program-list").replaceChildren(...programs);
  find("#file-list").replaceChildren(
    ...files.length > 0 ? files : [element("li", {}, "None yet. SAVE and OPENWRITE make them.")],
  );
}

async function upload(files: readonly File[]): Promise<void> {
  for (const file of files) {
    if (file.size > LARGEST_UPLOAD) notify(`${file.name} is too big for this page.`);
    else if (!store.files.has(file.name) || confirm(`Replace ${file.name}?`)) {
      store.put(file.name, new Uint8Array(await file.arrayBuffer()));
    }
  }
}

function saveDrawing(format: "png" | "svg"): void {
  stage.ask<string | Uint8Array>({ kind: "image", format })
    .then((image) => download(`drawing.${format}`, image), (error) => notify(messageOf(error)));
}

function share(): void {
  const fragment = new URLSearchParams({
    program: editor.text,
    ...dialect() && { dialect: dialects.value },
  });
  const link = find<HTMLInputElement>("#link");
  link.value = `${location.href.split("#")[0]}#${fragment}`;
  dialog("share").showModal();
  link.select();
}

/** A link's program is only ever shown, under a name of its own. */
function openLink(): void {
  const fragment = new URLSearchParams(location.hash.slice(1));
  const text = fragment.get("program");
  if (text === null) return;
  ignoringErrors(() => history.replaceState(null, "", location.href.split("#")[0]));
  dialects.value =
    SYNTAXES.find(({ name }) => name === fragment.get("dialect") && name !== BERKELEY.name)?.name ??
      "";
  open("shared.lg", text);
  notify(
    "This program came with the link. Read it, and press Run if you like. Your own are under Files.",
  );
}

function setTheme(theme: string | null | undefined): void {
  if (theme) document.documentElement.style.colorScheme = theme;
}

find("#run").onclick = run;
find("#new").onclick = () => open("program.lg", "");
find("#show-files").onclick = () => (listFiles(), dialog("files").showModal());
find("#show-examples").onclick = () => dialog("examples").showModal();
find("#show-tutorial").onclick = () => showTutorial(find("#tutorial").hidden === true);
find("#show-share").onclick = share;
find("#copy").onclick = () =>
  navigator.clipboard?.writeText(find<HTMLInputElement>("#link").value).catch(() => {});
for (const format of ["png", "svg"] as const) {
  find(`#save-${format}`).onclick = () => saveDrawing(format);
}
find<HTMLInputElement>("#upload").onchange = ({ target }) => {
  const input = target as HTMLInputElement;
  upload([...input.files ?? []]).catch((error) => notify(messageOf(error))).finally(() =>
    input.value = ""
  );
};
find("#theme").onclick = () => {
  const { colorScheme } = document.documentElement.style;
  const isDark = colorScheme
    ? colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  setTheme(isDark ? "light" : "dark");
  ignoringErrors(() => localStorage.setItem("parley.theme", isDark ? "light" : "dark"));
};
dialects.onchange = () => {
  ignoringErrors(() => localStorage.setItem("parley.dialect", dialects.value));
  editor.readAgain();
  notify("The new dialect starts when you next press Run.");
};
find("#example-list").append(
  ...Object.entries(examples).map(([name, text]) => {
    const item = row(name, { Open: () => open(name, text) });
    item.firstElementChild?.append(element("small", {}, /^; (.*?[.:])/m.exec(text)?.[1] ?? ""));
    return item;
  }),
);
store.listeners.push(() => dialog("files").open && listFiles());
addEventListener("hashchange", openLink);
addEventListener("beforeunload", (event) => program.isUnkept && event.preventDefault());

setTheme(ignoringErrors(() => localStorage.getItem("parley.theme")));
dialects.value = ignoringErrors(() => localStorage.getItem("parley.dialect")) ?? "";
open(program.name);
openLink();
startAfresh();
store.load();
