/** Marks programs as `logo --test` does, without starting the command. */
import { runtime } from "../../lib/embedding/runtime.ts";
import { Marker } from "../../lib/testing/marking.ts";
import { parseTranscript } from "../../lib/testing/transcript.ts";
import { DEFAULT_GUARDS } from "../../lib/testing/trial.ts";
import { loadDialect } from "../../primitives/dialects/mod.ts";

const encoded = (lines) => new TextEncoder().encode(`${lines.join("\n")}\n`);

/** Throws if there is a model, and it fails. */
export async function marksOf(transcript, text, { model, any = {}, guards, dialect } = {}) {
  const tests = parseTranscript(transcript).map((test) => ({
    ...test,
    data: new Map(test.files.map(({ name, lines }) => [name, encoded(lines)])),
  }));
  const marker = new Marker(tests, {
    host: runtime.createHost({}, {}),
    guards: { ...DEFAULT_GUARDS, maxSteps: 100_000, timeout: Infinity, ...guards },
    dialect: dialect && await loadDialect(dialect),
  }, any);
  if (model !== undefined) {
    const { verdicts } = await marker.setModel({ file: "model.lg", text: model });
    const failure = verdicts.find(({ failure }) => failure)?.failure;
    if (failure) throw new Error(`The model fails: ${JSON.stringify(failure)}`);
  }
  return await marker.mark({ file: "program.lg", text });
}

/** For each test, `pass` or the kind of its failure, with spaces between. */
export async function resultsOf(transcript, text, options) {
  const { verdicts } = await marksOf(transcript, text, options);
  return verdicts.map(({ failure }) => failure?.kind ?? "pass").join(" ");
}
