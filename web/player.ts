/** The page that `logo --compile` makes. It starts its one program, and has no editor. */
import { type PackedProgram, unpacked } from "../lib/embedding/package.ts";
import { find, pageData } from "./dom.ts";
import { fileRows } from "./file_list.ts";
import type { Assets } from "./messages.ts";
import { Stage } from "./stage.ts";
import { FileStore } from "./storage.ts";

const { program, assets } = pageData<{ program: PackedProgram; assets: Assets }>();
const title = program.programs[0].replace(/\.[^.]*$/, "");
document.title = find("h1").textContent = title;

const store = new FileStore(`parley.player.${title}`);
const stage = new Stage(assets, store, {
  layoutFor: ({ drawing, cursor }) => !drawing ? "text" : cursor ? "both" : "drawing",
  mayTakeKeys: () => true,
});

function start(): void {
  // As in an executable, what the page carries comes before what an earlier run wrote.
  for (const [path, bytes] of unpacked(program)) stage.send({ kind: "file", path, bytes });
  stage.start({ packed: { ...program, files: [] } });
}

store.listeners.push(() => {
  find("#file-list").replaceChildren(...fileRows(store));
  find("#show-files").hidden = store.files.size === 0;
});
find("#show-files").onclick = () => find<HTMLDialogElement>("#files").showModal();
find("#run").onclick = start;
store.load().finally(start);
