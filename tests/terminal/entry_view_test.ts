/** However an entry changes, the few bytes sent for it leave the same screen as drawing it afresh. */
import { assertEquals } from "@std/assert";
import xterm from "@xterm/headless";
import fc from "fast-check";
import { EntryView } from "../../terminal/editor/view.ts";

const [WIDTH, HEIGHT] = [8, 4];

function terminal(height) {
  const shown = new xterm.Terminal({
    cols: WIDTH,
    rows: height,
    convertEol: true,
    allowProposedApi: true,
  });
  const write = (text) => new Promise((resolve) => shown.write(text, resolve));
  const rows = () => {
    const { active } = shown.buffer;
    return Array.from(
      { length: height },
      (_, row) => active.getLine(active.baseY + row).translateToString().trimEnd(),
    );
  };
  return {
    write,
    rows,
    cursor: () => [shown.buffer.active.cursorX, shown.buffer.active.cursorY],
    shown,
  };
}

const edit = fc.record({
  at: fc.nat(60),
  removed: fc.nat(9),
  added: fc.array(fc.constantFrom("a", "bc", "defgh", "東", "\n"), { maxLength: 6 }),
});

Deno.test("the screen always shows the rows of the entry around its cursor", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { maxLength: 8 }), async (edits) => {
      const [actual, afresh] = [terminal(HEIGHT), terminal(200)];
      let sent = "? ";
      const view = new EntryView({
        cursor: { column: 2, width: WIDTH, height: HEIGHT },
        changes: 0,
        currentLine: "? ",
        flush() {},
        send: (text) => sent += text,
      });
      let text = "";
      for (const { at, removed, added } of edits) {
        const before = text.slice(0, at) + added.join("");
        text = before + text.slice(at + removed);
        view.show({
          text,
          point: before.length,
          leads: ["", ...Array(60).fill("> ")],
          styles: [],
          plain: "",
        });
        await actual.write(sent);
        sent = "";
        // A space at the cursor, if its line ends there, gives it a cell to be in.
        const next = /^./.exec(text.slice(before.length))?.[0] ?? " ";
        const prompted = (text) => text.replaceAll("\n", "\n> ");
        await afresh.write(`\x1b[H\x1b[2J? ${prompted(before)}${next}`);
        const [end, row] = afresh.cursor();
        await afresh.write(prompted(text.slice(before.length + Number(next !== " "))));
        const top = row - actual.cursor()[1];
        assertEquals(actual.rows(), afresh.rows().slice(top, top + HEIGHT));
        assertEquals(actual.cursor()[0], end - (next === "東" ? 2 : 1));
      }
      for (const { shown } of [actual, afresh]) shown.dispose();
    }),
    { seed: 1, numRuns: 80 },
  );
});
