/** Finds where two versions disagree, and holds that to the list of accepted differences. */
import { ACCEPTED } from "./accepted.ts";

const MOST_SHOWN = Number(Deno.env.get("SHOWN") ?? 20);
const LONGEST_SHOWN = 200;

/** A later version may give more fields in an object, since a program that ignores them works. */
function keeps(now, was) {
  if (typeof was !== "object" || typeof now !== "object" || !was || !now) return now === was;
  return now.length === was.length && Object.keys(was).every((key) => keeps(now[key], was[key]));
}

function textOf(thing) {
  return typeof thing === "string" ? thing : JSON.stringify(thing) ?? "none";
}

/** One for each aspect that differs. If the error does, the rest follow from it. */
export function differencesOf(release, probe, was, now) {
  const aspects = was.error === now.error ? Object.keys({ ...was, ...now }) : ["error"];
  return aspects.filter((aspect) => !keeps(now[aspect], was[aspect])).map((aspect) => ({
    release: release.name,
    probe: `${probe.name}${probe.dialect === undefined ? "" : ` (${probe.dialect})`}`,
    aspect,
    was: textOf(was[aspect]),
    now: textOf(now[aspect]),
  }));
}

function accepts(entry, difference) {
  return ["release", "probe", "aspect", "was", "now"].every((field) => {
    const wanted = entry[field] ?? /(?:)/;
    return typeof wanted === "string"
      ? wanted === difference[field]
      : wanted.test(difference[field]);
  });
}

function describe({ release, probe, aspect, was, now }) {
  let same = 0;
  while (same < was.length && was[same] === now[same]) same++;
  const start = Math.max(same - LONGEST_SHOWN / 4, 0);
  const excerpt = (text) => JSON.stringify(text.slice(start, start + LONGEST_SHOWN));
  return `${probe}\n    ${aspect} in ${release}: ${excerpt(was)}\n    now: ${excerpt(now)}`;
}

/** Gives what is wrong. Only a whole part can show that one of its entries matches nothing. */
export function complaintsAbout(part, differences, isWhole) {
  const entries = ACCEPTED[part];
  const breaks = differences.filter((one) => !entries.some((entry) => accepts(entry, one)));
  const stale = entries.filter((entry) => !differences.some((one) => accepts(entry, one)));
  return [
    ...breaks.slice(0, MOST_SHOWN).map(describe),
    ...breaks.length > MOST_SHOWN ? [`...and ${breaks.length - MOST_SHOWN} more`] : [],
    ...isWhole ? stale.map(({ reason }) => `In accepted.ts, this matches nothing: ${reason}`) : [],
  ];
}
