/** The editor: CodeMirror, coloured by Logo's own scanner, with the checker's findings. */
import { type Diagnostic, forceLinting, linter, lintGutter } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { minimalSetup } from "codemirror";
import type { Finding } from "../../lib/analysis/findings.ts";
import { offsetOf } from "../../lib/data/words.ts";
import { LogoDocument } from "../../lib/syntax/document.ts";
import { placeOf } from "../../lib/syntax/places.ts";
import type { SyntaxRules } from "../../lib/syntax/rules.ts";

export interface EditorOwner {
  rules(): SyntaxRules;
  check?(text: string): Promise<readonly Finding[]>;
  onChange?(text: string): void;
  /** For Ctrl-Enter. */
  onRun(): void;
}

/** A longer text is left plain, since it is read afresh at each key. */
const LONGEST_COLORED = 200_000;
const COLORED = new Set(["comment", "quoted", "variable", "number"]);

const setFailedLine = StateEffect.define<number | undefined>();
const dialectChanged = StateEffect.define<void>();

/** The line at which the latest run failed, until the text is changed. */
const failedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { docChanged, effects, state: { doc } }) {
    const effect = effects.find((one) => one.is(setFailedLine));
    if (effect === undefined) return docChanged ? Decoration.none : marks;
    const line = effect.value as number | undefined;
    return line === undefined || line > doc.lines
      ? Decoration.none
      : Decoration.set(Decoration.line({ class: "failed" }).range(doc.line(line).from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

function colors({ lexemes, definitions }: LogoDocument, cursor: number): DecorationSet {
  const keywords = new Set(
    definitions.flatMap(({ keyword, end }) =>
      [keyword, end?.list].map((cell) => cell && placeOf(cell)?.start)
    ),
  );
  const bracket = lexemes.find(({ start, end, partner }) =>
    partner && (end === cursor || start === cursor)
  );
  const marks = lexemes.flatMap((lexeme) => {
    const { kind, start, end } = lexeme;
    const isMatch = lexeme === bracket || lexeme === bracket?.partner;
    const name = isMatch
      ? "match"
      : keywords.has(start)
      ? "keyword"
      : COLORED.has(kind)
      ? kind
      : undefined;
    return name === undefined || start === end
      ? []
      : Decoration.mark({ class: name }).range(start, end);
  });
  return Decoration.set(marks, true);
}

function coloring(owner: EditorOwner): Extension {
  const read = ({ doc }: EditorState): LogoDocument =>
    LogoDocument.of(doc.length > LONGEST_COLORED ? "" : `${doc}`, { rules: owner.rules() });
  const document = StateField.define<LogoDocument>({
    create: read,
    update: (old, { docChanged, effects, state }) =>
      docChanged || effects.some((one) => one.is(dialectChanged)) ? read(state) : old,
  });
  return [
    document,
    EditorView.decorations.compute(
      [document, "selection"],
      (state) => colors(state.field(document), state.selection.main.head),
    ),
  ];
}

function toDiagnostic(
  { doc }: EditorState,
  { line, column, endColumn, severity, message, hints }: Finding,
): Diagnostic {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  const [start, end] = [column, endColumn].map((at) =>
    from + Math.min(offsetOf(text, at - 1), text.length)
  );
  return { from: start, to: end, severity, message: [message, ...hints].join("\n") };
}

export class ProgramEditor {
  readonly #view: EditorView;
  readonly #owner: EditorOwner;
  readonly #extensions: Extension;

  constructor(parent: Element, label: string, owner: EditorOwner) {
    this.#owner = owner;
    this.#view = new EditorView({ parent });
    this.#extensions = [
      keymap.of([{ key: "Mod-Enter", run: () => (owner.onRun(), true) }]),
      minimalSetup,
      lineNumbers(),
      EditorView.lineWrapping,
      EditorView.updateListener.of(({ docChanged }) => docChanged && owner.onChange?.(this.text)),
      EditorView.contentAttributes.of({ "aria-label": label }),
      coloring(owner),
      failedLine,
      owner.check ? [this.#linter(), lintGutter()] : [],
    ];
  }

  #linter(): Extension {
    return linter(async ({ state }) => {
      const findings = await this.#owner.check?.(`${state.doc}`) ?? [];
      return findings.map((finding) => toDiagnostic(state, finding));
    }, {
      delay: 600,
      needsRefresh: ({ transactions }) =>
        transactions.some(({ effects }) => effects.some((one) => one.is(dialectChanged))),
    });
  }

  get text(): string {
    return `${this.#view.state.doc}`;
  }

  /** Starts on another text, with no history of the last. */
  open(text: string): void {
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
  }

  get hasFocus(): boolean {
    return this.#view.hasFocus;
  }

  focus(): void {
    this.#view.focus();
  }

  readAgain(): void {
    this.#view.dispatch({ effects: dialectChanged.of() });
    forceLinting(this.#view);
  }

  /** Marks a line, counted from 1. The caret and the focus stay where they are. */
  markFailure(line: number | undefined, mayScroll: boolean): void {
    const { doc } = this.#view.state;
    const scroll = line && line <= doc.lines && mayScroll
      ? [EditorView.scrollIntoView(doc.line(line).from, { y: "center" })]
      : [];
    this.#view.dispatch({ effects: [setFailedLine.of(line), ...scroll] });
  }
}
