/** Folders, and moving files between them. */
import { spendOnMembers } from "../../lib/data/limits.ts";
import { listOf, type Value } from "../../lib/data/values.ts";
import { dirname } from "../../lib/host/std.ts";
import { naming } from "../../lib/io/channels.ts";
import type { Routine } from "../../lib/machine/evaluating/frames.ts";
import type { Caller } from "../../lib/machine/evaluating/routines.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { ADDITION, command, type Family, operation, predicate, routine } from "../declare.ts";
import { toFileName } from "../files.ts";

/** Acts on the path that an input names, and names the input in any error. */
function at<Result>(m: Machine, input: Value, action: (path: string) => Result): Result {
  const name = toFileName(input);
  return naming(name, () => action(m.streams.pathOf(name)));
}

function listFolder(m: Machine, folder: Value): Value {
  const names = at(m, folder, (path) => [...m.host.files.list(path)]);
  spendOnMembers(m, names.length);
  return listOf(names.map((name) => name.toWellFormed()).sort());
}

function renameFile(m: Machine, from: Value, to: Value): void {
  const [source, target] = [toFileName(from), toFileName(to)];
  const { streams, host } = m;
  // What has been printed to the file is then in it under its new name.
  streams.flush();
  naming(
    `${source} to ${target}`,
    () => host.files.rename(streams.pathOf(source), streams.pathOf(target)),
  );
}

function* scriptFolder({ m }: Caller): Routine {
  // The running instruction is only known once its frames are on the heap.
  yield m.unwind();
  const { place, line } = m.position ?? {};
  const file = (place?.source ?? line)?.file;
  if (file === undefined) return ".";
  // A tool is often run through a link to it, from a folder on the PATH.
  return dirname(m.host.files.realPath?.(file) ?? file).toWellFormed();
}

export const folders: Family = {
  title: "Folders",
  primitives: [
    operation(
      "list.folder",
      "folder",
      `Outputs the names of the files and folders in a folder, sorted, each as one word.
      ? make.folder "pets/dogs make.folder "pets/cats
      ? show list.folder "pets
      [cats dogs]`,
      listFolder,
      ADDITION,
    ),
    command(
      "make.folder",
      "folder",
      `Makes a folder, and any that lead to it. It may be there already.
      ? make.folder "work/old
      ? show list.folder "work
      [old]`,
      (m, folder) => at(m, folder, (path) => m.host.files.makeFolder(path)),
      ADDITION,
    ),
    predicate(
      "folderp folder?",
      "name",
      `Outputs TRUE if there is a folder of that name.
      ? make.folder "work
      ? print folderp "work
      true`,
      (m, name) => at(m, name, (path) => m.host.files.isFolder(path)),
      ADDITION,
    ),
    command(
      "rename.file",
      "old new",
      `Gives a file or folder a new name, which may be in another folder on the same disk. A file that has that name is replaced.
      ? save "draft.lg
      ? rename.file "draft.lg "final.lg
      ? print filep "final.lg
      true`,
      renameFile,
      ADDITION,
    ),
    routine(
      "script.folder",
      "",
      `Outputs the folder of the file in which this instruction is written, so that a script finds its other files from anywhere. At the prompt, outputs a point, for the current folder.
      ? print word script.folder "/helpers.lg
      ./helpers.lg`,
      scriptFolder,
      { ...ADDITION, gives: "value" },
    ),
  ],
};
