/** The language server's packages, and the checker's places in their terms. */
import type { Span } from "../../analysis/problems.ts";
import type { Range } from "npm:vscode-languageserver@11.0.2";

// The server package's own entry for Node reads the command line and ends the process by itself.
export * from "npm:vscode-languageserver@11.0.2";
export { TextDocument } from "npm:vscode-languageserver-textdocument@1.0.16";
export {
  StreamMessageReader,
  StreamMessageWriter,
} from "npm:vscode-languageserver-protocol@3.18.7/node";

/** Both count UTF-16 units from 0. */
export function rangeOf({ line, column, end }: Span): Range {
  return { start: { line, character: column }, end: { line, character: end } };
}
