/** A program's marks as a page for its writer, which needs no other file and runs no script. */
import { escaped } from "../../graphics/formats/svg.ts";
import type { Comparison } from "../../testing/figures/comparison.ts";
import { overlaySvg, STYLES } from "../../testing/figures/overlay.ts";
import type { Note } from "../../testing/loading.ts";
import type { Marks, TestVerdict } from "../../testing/marking.ts";
import type { Mismatch } from "../../testing/replay.ts";
import { excerptsOf, hasText, shortened, type ShownLine } from "./excerpt.ts";
import { errorLines, findingLines, scoreOf } from "./feedback.ts";

const STYLE = `
body { font: 16px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
  max-width: 54rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin: 0 }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem }
h3 { font-size: 1rem; margin: 0 }
h4 { font-size: .85rem; margin: 0; color: #59636e }
p, pre, figure { margin: .4rem 0 }
pre { font: 14px/1.4 ui-monospace, monospace; background: #f4f5f7; padding: .5rem .7rem;
  white-space: pre-wrap }
section { border-left: 4px solid #d4d7dd; padding: .2rem 0 .2rem .8rem; margin: .6rem 0;
  break-inside: avoid }
.pass { border-color: #1a7f37 } .pass b { color: #1a7f37 }
.fail { border-color: #d1242f } .fail b { color: #d1242f }
h3 b { display: inline-block; min-width: 4.2em; white-space: nowrap }
.score { font-size: 1.25rem }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr)); gap: 0 .8rem }
mark { background: #ffd866; outline: 1px solid #b08800 }
svg { max-width: 100%; height: auto; border: 1px solid #d4d7dd }
.pass svg { width: 220px }
figcaption { font-size: .85rem; color: #59636e }
figcaption i { display: inline-block; width: 1.6rem; margin-right: .3rem; vertical-align: middle }
figcaption span { margin-right: 1rem; white-space: nowrap }`;

function lineHtml({ text, mark }: ShownLine): string {
  if (mark === undefined) return escaped(text);
  const [char = " "] = text.slice(mark);
  const after = text.slice(mark + char.length);
  return `${escaped(text.slice(0, mark))}<mark>${escaped(char)}</mark>${escaped(after)}`;
}

/** A browser drops the first newline in a `pre`, which might have been a blank line. */
function block(lines: readonly (ShownLine | string)[]): string {
  const html = lines.map((line) => lineHtml(typeof line === "string" ? { text: line } : line));
  return `<pre>\n${html.join("\n")}</pre>`;
}

function mismatchHtml(mismatch: Mismatch): string {
  const { expected, actual } = excerptsOf(mismatch);
  const pair = `<div><h4>Expected</h4>${block(expected)}</div>
<div><h4>Got</h4>${block(actual)}</div>`;
  return [
    block([`? ${shortened(mismatch.instruction).text}`]),
    hasText(mismatch) && `<div class="pair">${pair}</div>`,
    mismatch.error && `<h4>Error</h4>${block(errorLines(mismatch.error))}`,
  ].filter(Boolean).join("\n");
}

function figureHtml(comparison: Comparison): string {
  const keys = STYLES.filter(({ part }) => comparison[part].size > 0).map(({ caption, pen }) => {
    const border = `${pen.width}px ${pen.dashes.length > 0 ? "dashed" : "solid"} ${pen.paint}`;
    return `<span><i style="border-top: ${border}"></i>${caption}</span>`;
  });
  return `<figure>${overlaySvg(comparison)}<figcaption>${keys.join(" ")}</figcaption></figure>`;
}

function verdictHtml({ test, failure, comparison }: TestVerdict): string {
  const [style, word] = failure === undefined ? ["pass", "Passed"] : ["fail", "Failed"];
  return [
    `<section class="${style}"><h3><b>${word}</b> ${escaped(test.name)}</h3>`,
    failure && `<p>${escaped(failure.message)}</p>`,
    failure && failure.kind !== "drawing" && mismatchHtml(failure),
    comparison && figureHtml(comparison),
    "</section>",
  ].filter(Boolean).join("\n");
}

function noteHtml({ line, text, message, error }: Note): string {
  return `<section><h4>Line ${line}</h4>${block([shortened(text).text])}
${error ? block(errorLines(error)) : `<p>${escaped(message)}</p>`}</section>`;
}

export function pageOf(marks: Marks, title: string): string {
  const { notes, findings, problem } = marks;
  const body = [
    `<h1>${escaped(title)}</h1>`,
    `<p class="score">This program ${scoreOf(marks)} tests.</p>`,
    problem && `<p>${escaped(problem)}</p>`,
    "<h2>Tests</h2>",
    ...marks.verdicts.map(verdictHtml),
    notes.length > 0 &&
    "<h2>While loading</h2><p>These lines were passed over, and the rest was tested.</p>",
    ...notes.map(noteHtml),
    findings.length > 0 && `<h2>The checker found</h2>${block(findingLines(marks))}`,
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}: ${scoreOf(marks)}</title>
<style>${STYLE}
</style>
${body.filter(Boolean).join("\n")}
</html>
`;
}
