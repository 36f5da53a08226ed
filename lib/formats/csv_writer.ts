/** Spells one cell of CSV. */

/** What Excel, LibreOffice and Google Sheets may take for the start of a formula. */
const FORMULA = /^(?:\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n])/;
/** With a point or a comma, since the program may have spelled it for its reader. */
const NEGATIVE_NUMBER = /^-[.,]?\d[\d.,]*(?:[eE][+-]?\d+)?$/;
/** Any separator is quoted, because a reader that expects another would start a cell after it. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$|^sep=/i;

/** Text that looks like a formula gets an apostrophe before it. */
export function neverFormula(text: string): string {
  return FORMULA.test(text) && text !== "-" && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

export function csvCell(text: string, separator: string, isExact: boolean): string {
  const cell = isExact ? text : neverFormula(text);
  const needsQuotes = NEEDS_QUOTES.test(cell) || cell.includes(separator);
  return needsQuotes ? `"${cell.replaceAll('"', '""')}"` : cell;
}
