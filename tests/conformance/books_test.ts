/** The programs of Computer Science Logo Style are GPL, so these run only where they are installed. */
import { assertEquals } from "@std/assert";
import { existsSync } from "@std/fs";
import { join } from "@std/path";
import { CASES, readCases } from "../support/cases.ts";
import { Folder } from "../support/command.ts";

const BOOKS = Deno.env.get("CSLS") ?? "/usr/share/ucblogo/csls";

for (
  const { name, program, stdin, stdout, files } of readCases(join(CASES, "csls", "books.cases"))
) {
  Deno.test(`books: ${name}`, { ignore: !existsSync(BOOKS) }, async () => {
    using folder = new Folder({ ...files, "main.lg": program });
    for (const file of Deno.readDirSync(BOOKS)) {
      folder.write(file.name, Deno.readFileSync(join(BOOKS, file.name)));
    }
    assertEquals(await folder.logo(["main.lg"], { stdin }), { stdout, stderr: "", code: 0 });
  });
}
