/** Jobs on files of data, in Logo and in Python. Each groups orders by town and adds them up. */

export interface DataJob {
  readonly file: string;
  readonly logo: string;
  readonly python: string;
  name(scale: number): string;
  /** Writes the file at so many times the usual size, and gives what the job must print. */
  write(path: string, scale: number): string;
}

interface Order {
  readonly id: number;
  readonly town: string;
  readonly date: string;
  readonly note: string;
  readonly cents: number;
}

const TOWNS = 1000;
const CSV_ROWS = 1_000_000;
const JSON_BYTES = 50_000_000;
const BATCH = 1000;
const NOTES = ["", "paid", "bolts, M8", 'a 5" nail', "crème brûlée", "left at the door"];

function orderOf(id: number): Order {
  const mixed = Math.imul(id, 2654435761) >>> 8;
  const day = new Date(Date.UTC(2024, 0, 1 + id % 366));
  return {
    id,
    town: `Town ${mixed % TOWNS}`,
    date: day.toISOString().slice(0, 10),
    note: NOTES[id % NOTES.length],
    cents: mixed % 99_991,
  };
}

/** Writes a line for each order until there are enough, and gives the totals by town. */
function writeOrders(
  path: string,
  heading: string,
  lineOf: (order: Order) => string,
  isEnough: (rows: number, bytes: number) => boolean,
): string {
  const totals = new Map<string, number>();
  Deno.writeTextFileSync(path, heading);
  for (let [rows, bytes] = [0, 0]; !isEnough(rows, bytes); rows += BATCH) {
    const orders = Array.from({ length: BATCH }, (_, index) => orderOf(rows + index));
    for (const { town, cents } of orders) totals.set(town, (totals.get(town) ?? 0) + cents);
    const text = new TextEncoder().encode(orders.map(lineOf).join(""));
    Deno.writeFileSync(path, text, { append: true });
    bytes += text.length;
  }
  return [...totals].map(([town, cents]) => `${town} ${(cents / 100).toFixed(2)}\n`).join("");
}

/** As Excel saves it: with CRLF, and with quotes only where they are needed. */
function csvLine({ id, town, date, note, cents }: Order): string {
  const cell = /[",]/.test(note) ? `"${note.replaceAll('"', '""')}"` : note;
  return `${id},${town},${date},${cell},${(cents / 100).toFixed(2)}\r\n`;
}

function jsonLine({ id, town, date, note, cents }: Order): string {
  const customer = { name: `Customer ${id % 5003}`, town, member: id % 3 === 0 };
  const order = {
    id,
    date,
    customer,
    tags: ["web", "gift"],
    note,
    coupon: null,
    amount: cents / 100,
  };
  return `${JSON.stringify(order)}\n`;
}

function inLogo(file: string, read: string, town: string, amount: string): string {
  return `openread "${file} setread "${file}
make "totals new.table
until [eofp] [
  make "order ${read}
  make "town ${town}
  if not memberp :town :totals [setitem :town :totals 0]
  setitem :town :totals decimal.sum item :town :totals ${amount}
]
foreach table.keys :totals [(print ? form item ? :totals 0 2)]
`;
}

const PYTHON_REPORT = `for town, total in totals.items():
    print(town, f"{total:.2f}")`;

export const DATA_JOBS: readonly DataJob[] = [{
  file: "orders.csv",
  name: (scale) => `${scale} million rows of CSV`,
  write: (path, scale) =>
    writeOrders(path, "id,town,date,note,amount\r\n", csvLine, (rows) => rows >= CSV_ROWS * scale),
  logo: inLogo("orders.csv", "(read.csv [town] [amount])", "first :order", "last :order"),
  python: `import csv
totals = {}
rows = csv.reader(open("orders.csv", newline="", encoding="utf-8"))
headings = next(rows)
town, amount = headings.index("town"), headings.index("amount")
for row in rows:
    totals[row[town]] = totals.get(row[town], 0) + float(row[amount])
${PYTHON_REPORT}`,
}, {
  file: "orders.jsonl",
  name: (scale) => `${JSON_BYTES * scale / 1e6} MB of JSON Lines`,
  write: (path, scale) =>
    writeOrders(path, "", jsonLine, (_, bytes) => bytes >= JSON_BYTES * scale),
  logo: inLogo(
    "orders.jsonl",
    "read.json",
    'item "town item "customer :order',
    'item "amount :order',
  ),
  python: `import json
totals = {}
for line in open("orders.jsonl", encoding="utf-8"):
    order = json.loads(line)
    town = order["customer"]["town"]
    totals[town] = totals.get(town, 0) + order["amount"]
${PYTHON_REPORT}`,
}];
