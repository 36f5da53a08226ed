/** The worker in which a page's Logo runs, and in which its editor's text is checked. */
import { messageOf } from "../../lib/data/errors.ts";
import { BUNDLED_ASSETS } from "../../lib/host/bundled_assets.ts";
import type { FromWorker, Question, ToWorker } from "../messages.ts";
import { createInstance, post, putFile, rephrase } from "./host.ts";
import { Run } from "./run.ts";

let current: Run | undefined;
let latestRun = 0;
/** One run must have closed its files before the next starts. */
let closed = Promise.resolve();

async function answerTo(question: Question): Promise<(FromWorker & { kind: "answer" })["answer"]> {
  if (question.kind === "image") return await current?.instance.image(question.format);
  const checker = createInstance({ dialect: question.dialect });
  const findings = await checker.check(question.text, { file: "editor" });
  await checker.close();
  return findings.filter(({ file }) => file === "editor").map((finding) => ({
    ...finding,
    hints: finding.hints.map(rephrase),
  }));
}

onmessage = ({ data: message }: MessageEvent<ToWorker>): void => {
  if (message.kind === "assets") Object.assign(BUNDLED_ASSETS, message.assets);
  else if (message.kind === "file") putFile(message.path, message.bytes);
  else if (message.kind === "ask") {
    const { id } = message;
    answerTo(message.question).then(
      (answer) => post({ kind: "answer", id, answer }),
      (error) => post({ kind: "answer", id, error: messageOf(error) }),
    );
  } else if (message.kind === "run") {
    const [previous, run] = [current, current = new Run(latestRun = message.run, message.job)];
    closed = closed.then(() => previous?.close());
    closed.then(() => run.start()).catch((error) => run.fail(error));
  } else if (message.kind !== "resize") current?.receive(message);
  else if (message.run === latestRun) current?.resize(message.size, message.room);
};
