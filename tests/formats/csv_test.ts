import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { SETTINGS } from "../support/arbitraries.ts";
import { capture, errorOf, outputOf } from "../support/logo.ts";
import { inPieces } from "../support/pieces.ts";

/** The rows that an expression reads, with every word as a string, or else the error's cause. */
async function rowsOf(input, read = "read.csv") {
  await using logo = capture({ input });
  const rows = [];
  logo.define("keep", (row) => void rows.push(row), { wordsAsStrings: true });
  return await logo.run(`until [eofp] [keep ${read}]`).then(
    () => rows,
    ({ message }) => message.replace("I can't read the CSV: ", ""),
  );
}

const amountsOf = async (cells, separator = ";", mark = "[]") => {
  const input = ["n", ...cells].map((cell) => `x${separator}"${cell}"\n`).join("");
  const rows = await rowsOf(input, `(read.csv [] [n] ${mark})`);
  return Array.isArray(rows) ? rows.join(" ") : rows;
};

const cells = fc.string({ unit: fc.constantFrom(...'a1é😀,;\t" \r\n=|['), maxLength: 5 });
const tables = fc.integer({ min: 1, max: 4 }).chain((width) =>
  fc.array(fc.array(cells, { minLength: width, maxLength: width }), { maxLength: 5 })
);

Deno.test("property: READ.CSV and SPLIT.CSV give back what PRINT.CSV wrote", () =>
  fc.assert(
    fc.asyncProperty(
      tables,
      fc.constantFrom(...",;\t"),
      fc.integer({ min: 1, max: 99 }),
      async (rows, separator, size) => {
        await using logo = capture();
        logo.define("same", (row) => JSON.stringify(row), { wordsAsStrings: true });
        await logo.run("to again :line :mark\noutput same (split.csv :line :mark)\nend");
        let text = "";
        for (const row of rows) {
          await logo.call("print.csv", row, separator, true);
          const line = logo.take();
          assertEquals(await logo.call("again", line, separator), JSON.stringify(row));
          text += line;
        }
        assertEquals(await rowsOf(inPieces(text, size), `(read.csv "|${separator}|)`), rows);
        // The lines of one cell can look like rows with another separator.
        if (!/[\r\n]/.test(rows.join())) assertEquals(await rowsOf(inPieces(text, size)), rows);
      },
    ),
    SETTINGS,
  ));

Deno.test("the separator is the one that makes the rows equally wide", async () => {
  for (
    const [text, last] of [
      ["1,5;2,5\n3,5;4,5\n", ["3,5", "4,5"]],
      ["Sales, 2024\n\na;b\nc;d\n", ["c", "d"]],
      ["name,tags\nx,a;b;c\ny,d;e;f\n", ["y", "d;e;f"]],
      ['"a,b"\t"c,d"\n', ["a,b", "c,d"]],
      ['1,"a; b"\n', ["1", "a; b"]],
      ["name\nx\na;b\n", ["a;b"]],
      ['\ufeff"sep=|"\r\na,b|c\r\n', ["a,b", "c"]],
    ]
  ) assertEquals((await rowsOf(text)).at(-1), last);
});

Deno.test("a mistake in the quotes names its line", async () => {
  for (
    const [text, cause] of [
      ['a,b\n"x\ny","z\n1,2\n', "line 3: the quote that opens field 2 is never closed"],
      ['a,b\n1,"x"y\n', "line 2: text follows the quote that closes field 2"],
      [
        'a,b\n"x,1\n2,3\n"y",4\n',
        "line 2: the quote that opens field 1 is not closed, or text follows it on line 4",
      ],
    ]
  ) assertEquals(await rowsOf(text), cause);
  const input = `a\n"${"1,2\n".repeat(1000)}`;
  assertEquals(
    (await errorOf("repeat 2 [ignore read.csv]", { input, limits: { wordLength: 999 } })).message,
    "I can't read the CSV: line 2: the quote that opens field 1 is not closed within 999 characters",
  );
});

Deno.test("a row that does not fit its headings is refused, with its line and the cause", async () => {
  const total = 'the row "Total" seems to add up others, and would be counted as data';
  for (
    const [text, cause] of [
      ["k,n\na,1,250\n", "line 2: there are 3 fields under 2 headings"],
      ["k,n,\na,1,250\n", "line 2: there are 3 fields under 2 headings"],
      ["k,n\n\na\n", "line 3: there is 1 field under 2 headings"],
      ["Title\nk;m\na;1\n", 'line 2: there is no column "n" among "k", "m"'],
      ["k,n,n\n", 'line 1: more than one column is called "n"'],
      ["k,n\na,1\nb,2\nTotal,3\n", `line 4: ${total}`],
      ["k,x,n\na,y,1\nTotal,,9\n", `line 3: ${total}`],
      ["k,n\n,kg\n", "line 2: the row seems to hold units, and would be counted as data"],
      ["k,n\na,\x1b[2J\n", 'line 2: "\\u001b[2J" under "n" is not a number'],
    ]
  ) assertEquals(await rowsOf(text, "(read.csv [k] [n])"), cause);
});

Deno.test("columns are found, and their cells tidied", async () => {
  for (
    const [text, rows] of [
      ["\n# a, b, c\n# d, e, f\n# g, h, i\nN;K\n1;a\n", [["a", "1"]]],
      ["k|n\n e\u0301 |1\nＯslo|２\n", [["é", "1"], ["Oslo", "2"]]],
      ["k,n\na,1\nk,n\nb,\n", [["a", "1"], ["b", ""]]],
      ["k,n\nShell,100\nTotal,40\n", [["Shell", "100"], ["Total", "40"]]],
      ["k,n\n\x1b[32ma\x1b[0m\0,1\n", [["a", "1"]]],
      ["K,k,n\na,b,1\n", [["b", "1"]]],
    ]
  ) assertEquals(await rowsOf(text, "(read.csv [k] [n])"), rows);
});

Deno.test("numbers are read as spreadsheets show them", async () => {
  assertEquals(
    await amountsOf([
      "+2",
      "-$1,234.50",
      "$(3)",
      "($4.00)",
      "5-",
      "−6",
      "1,250",
      "12,34,567",
      ".5",
    ]),
    "2 -1234.5 -3 -4 -5 -6 1250 1234567 0.5",
  );
  assertEquals(
    await amountsOf(["0,125", "1.250", "1\u00a0234,5 EUR", "1'000", "1,25E+03", "1,250"]),
    "0.125 1250 1234.5 1000 1250 1.25",
  );
  assertEquals(await amountsOf(["12345678901234567890.10"]), "12345678901234567890.1");
  assertEquals(await amountsOf(["1.250"], ","), "1.25");
  assertEquals(await amountsOf(["1.250"], ";", '",'), "1250");
});

Deno.test("a number that could be misread is refused", async () => {
  for (
    const [cells, cause] of [
      [["1.250"], "could be 1250 or 1.25, unless the decimal mark is given"],
      [["1,250"], "could be 1250 or 1.25, unless the decimal mark is given"],
      [["1.5", "1,5"], "does not fit the decimal point of the rows above it"],
      [["1,5", "1.5"], "does not fit the decimal comma of the rows above it"],
      [["$1", "€1"], "is in another currency than the $ above it"],
      ...[
        "1,23,4",
        "31.01.2024",
        "1 2",
        "5%",
        "5 kg",
        "5 MIO",
        "--5",
        "(5",
        "-",
        ".",
        "1e999",
        "0x1",
      ]
        .map((cell) => [[cell], "is not a number"]),
    ]
  ) {
    const where = `line ${cells.length + 1}: "${cells.at(-1)}" under "n"`;
    assertEquals(await amountsOf(cells), `${where} ${cause}`);
  }
});

Deno.test("property: DECIMAL.SUM is exact", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(fc.bigInt(-99999n, 99999n), fc.bigInt())),
      fc.nat(6),
      async (all, places) => {
        const words = all.map((units) => `${units}e-${places}`);
        const sum = all.reduce((a, b) => a - b, 0n);
        const program = `print reduce "decimal.sum [0 ${words.join(" ")} ${sum}e-${places}]`;
        assertEquals(await outputOf(program), "0\n");
      },
    ),
    SETTINGS,
  ));
