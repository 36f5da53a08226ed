/** `logo --lsp`: a language server on standard input and output. */
import type { Finding } from "../../analysis/findings.ts";
import type { SourceFile } from "../../analysis/source.ts";
import { messageOf } from "../../data/errors.ts";
import { offsetOf } from "../../data/words.ts";
import { enterSetting } from "../check/setting.ts";
import { UsageError } from "../arguments.ts";
import type { Options } from "../options.ts";
import { colorsOf, LEGEND } from "./colors.ts";
import { preferredFormat } from "./documentation.ts";
import { Documents, type DocumentView } from "./documents.ts";
import { completionsAt, hoverAt } from "./help.ts";
import { Lifecycle } from "./lifecycle.ts";
import { definitionsAt, outline, usesAt } from "./navigation.ts";
import {
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  MessageType,
  rangeOf,
  type ServerCapabilities,
  ShowMessageNotification,
  TextDocument,
  type TextDocumentClientCapabilities,
  TextDocuments,
  TextDocumentSyncKind,
} from "./protocol.ts";
import { renamableAt, rename } from "./renaming.ts";
import { signatureAt } from "./signatures.ts";

/** Milliseconds without a change before the findings are sent. */
const PAUSE = 80;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [":"] },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: [" "] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
};

interface Request {
  readonly textDocument: { readonly uri: string };
}

function toDiagnostic(finding: Finding): Diagnostic {
  const { line, text, severity, code, message, hints } = finding;
  const [column, end] = [finding.column, finding.endColumn].map((at) => offsetOf(text, at - 1));
  return {
    range: rangeOf({ line: line - 1, column, end }),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "logo",
    message: [message, ...hints].join("\n"),
    tags: code === "unreachable" ? [DiagnosticTag.Unnecessary] : undefined,
  };
}

/** A change to one document may change the findings in any other. */
function publishFindings(
  lifecycle: Lifecycle,
  open: TextDocuments<TextDocument>,
  documents: Documents,
): void {
  const { connection } = lifecycle;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let changes = 0;
  async function publish(first: string | undefined): Promise<void> {
    const start = changes;
    for (const uri of new Set([...first === undefined ? [] : [first], ...open.keys()])) {
      const [view] = await documents.viewsOf(uri);
      if (changes !== start || !lifecycle.isRunning) return;
      const findings = view?.findings.filter(({ file }) => file === view.file.path) ?? [];
      const version = open.get(uri)?.version;
      await connection.sendDiagnostics({ uri, version, diagnostics: findings.map(toDiagnostic) });
    }
  }
  function noteChange(uri?: string): void {
    changes++;
    documents.forget();
    clearTimeout(timer);
    timer = setTimeout(
      () => publish(uri).catch((error) => connection.console.error(messageOf(error))),
      PAUSE,
    );
  }
  open.onDidChangeContent(({ document }) => noteChange(document.uri));
  open.onDidSave(() => noteChange());
  connection.onDidChangeWatchedFiles(() => noteChange());
  open.onDidClose(({ document: { uri } }) => {
    connection.sendDiagnostics({ uri, diagnostics: [] });
    noteChange();
  });
}

function answerRequests(
  connection: Connection,
  documents: Documents,
  offered: TextDocumentClientCapabilities,
): void {
  const formats = {
    completion: preferredFormat(offered.completion?.completionItem?.documentationFormat),
    hover: preferredFormat(offered.hover?.contentFormat),
    signature: preferredFormat(offered.signatureHelp?.signatureInformation?.documentationFormat),
  };
  const uriOf = (file: SourceFile): string => documents.uriOf(file);
  function answering<Params extends Request, Result>(
    answer: (view: DocumentView, params: Params, views: DocumentView[]) => Result,
  ): (params: Params) => Promise<Result | null> {
    return async (params) => {
      const views = await documents.viewsOf(params.textDocument.uri);
      return views.length === 0 ? null : answer(views[0], params, views);
    };
  }
  connection.onCompletion(
    answering((view, { position }) => completionsAt(view, position, formats.completion)),
  );
  connection.onHover(answering((view, { position }) => hoverAt(view, position, formats.hover)));
  connection.onSignatureHelp(
    answering((view, { position }) => signatureAt(view, position, formats.signature)),
  );
  connection.onDocumentSymbol(answering(outline));
  connection.onDefinition(
    answering((view, { position }) =>
      definitionsAt(view, position).map(({ scope, span }) => ({
        uri: uriOf(scope.file),
        range: rangeOf(span),
      }))
    ),
  );
  connection.onReferences(
    answering((_, { position, context }, views) =>
      usesAt(views, position, uriOf)
        .filter(([, { defines }]) => context.includeDeclaration || !defines)
        .map(([uri, { span }]) => ({ uri, range: rangeOf(span) }))
    ),
  );
  connection.onPrepareRename(answering((view, { position }) => renamableAt(view, position)));
  connection.onRenameRequest(async ({ textDocument, position, newName }) => {
    // The files that are not open are about to be edited, and may have changed on the disk.
    documents.forget();
    const views = await documents.viewsOf(textDocument.uri);
    const { changes, caveats } = rename(views, position, newName, uriOf);
    for (const message of caveats) {
      connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message,
      });
    }
    return { changes };
  });
  connection.languages.semanticTokens.on(async ({ textDocument }) => {
    const [view] = await documents.viewsOf(textDocument.uri);
    return view === undefined ? { data: [] } : colorsOf(view);
  });
}

export async function runServer(options: Options, version: string): Promise<number> {
  if (options.files.length + options.instructions.length > 0) {
    throw new UsageError("--lsp takes no program: the editor sends it");
  }
  const open = new TextDocuments(TextDocument);
  const documents = new Documents(await enterSetting(options), open);
  const lifecycle = new Lifecycle(options.editorProcess);
  const { connection } = lifecycle;
  connection.onInitialize(({ capabilities }) => {
    answerRequests(connection, documents, capabilities?.textDocument ?? {});
    return { capabilities: CAPABILITIES, serverInfo: { name: "Parley", version } };
  });
  publishFindings(lifecycle, open, documents);
  open.listen(connection);
  return await lifecycle.serve();
}
