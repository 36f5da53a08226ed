/**
 * Dates and times as ISO 8601 text. `Date.parse` will not do: it takes 30 February for a day in
 * March, and reads a time without an offset in the computer's own zone.
 */

/** Gives the milliseconds by which a zone's clocks are ahead of UTC at a moment. */
export type Zone = (time: number) => number;

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const OFFSET = /^(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d)(?::([0-5]\d))?)?)$/i;
const DATE = /^(\d{4})(-?)(\d\d)\2(\d\d)(?:[T ](.+))?$/i;
const TIME = /^(\d\d)(:?)(\d\d)(?:\2(\d\d)(?:[.,](\d{1,12}))?)? ?([Z+-].*)?$/i;
const MOST_ZONES = 32;

export const UTC: Zone = () => 0;

function offsetOf(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (match === null) return undefined;
  const [hours, minutes, seconds] = match.slice(2).map((part) => Number(part ?? 0));
  return (match[1] === "-" ? -1 : 1) * (hours * HOUR + minutes * MINUTE + seconds * SECOND);
}

function offsetText(offset: number): string {
  const clock = new Date(Math.abs(offset)).toISOString().slice(11, 19).replace(/:00$/, "");
  return offset === 0 ? "Z" : (offset < 0 ? "-" : "+") + clock;
}

/** Making a format takes a hundred times as long as using one. */
const namedZones = new Map<string, Zone>();

function namedZone(name: string): Zone {
  const format = new Intl.DateTimeFormat("en-US", {
    timeZone: name.toLowerCase() === "local" ? undefined : name,
    timeZoneName: "longOffset",
  });
  return (time) => offsetOf(format.format(time).split("GMT")[1] || "Z") ?? 0;
}

/** For an offset, a name such as Europe/Oslo, or `local`. Undefined if there is no such zone. */
export function zoneOf(name: string): Zone | undefined {
  const offset = offsetOf(name);
  if (offset !== undefined) return () => offset;
  if (namedZones.size > MOST_ZONES) namedZones.clear();
  try {
    if (!namedZones.has(name)) namedZones.set(name, namedZone(name));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return namedZones.get(name);
}

/** Undefined outside the years 0 to 9999. */
export function isoText(time: number, zone: Zone): string | undefined {
  if (Math.abs(time) > 10_000 * 366 * DAY) return undefined;
  const offset = zone(time);
  const clock = new Date(Math.floor(time) + offset).toISOString();
  return /^\d/.test(clock) ? clock.replace(/(\.000)?Z$/, offsetText(offset)) : undefined;
}

/** When the clocks go back, a time is the first of the two. One that they skip moves forward. */
function momentOf(clock: number, zone: Zone): number {
  const [before, after] = [clock - zone(clock - DAY), clock - zone(clock + DAY)];
  return [before, after].find((time) => time + zone(time) === clock) ?? before;
}

/** Milliseconds since 1970, or the reason why the text is no date. `zone` is for text with none. */
export function timeOf(text: string, zone: Zone): number | string {
  const date = DATE.exec(text);
  const time = date && TIME.exec(date[5] ?? "00:00");
  const offset = time?.[6] === undefined ? undefined : offsetOf(time[6]);
  if (date === null || time === null || (time[6] !== undefined && offset === undefined)) {
    return "It takes a date like 2024-01-31, or a time like 2024-01-31T14:30:00+01:00.";
  }
  const [year, month, day] = [date[1], date[3], date[4]].map(Number);
  const midnight = new Date(0);
  midnight.setUTCFullYear(year, month - 1, day);
  if (midnight.getUTCMonth() !== month - 1) return "The calendar has no such day.";
  const [hours, minutes, seconds] = [time[1], time[3], time[4] ?? 0].map(Number);
  const milliseconds = Number((time[5] ?? "").padEnd(3, "0").slice(0, 3));
  const since = hours * HOUR + minutes * MINUTE + seconds * SECOND + milliseconds;
  // The standard has 24:00 for the end of a day, and second 60 for a leap second.
  if (minutes > 59 || seconds > 60 || (hours > 23 && since > DAY)) return "A day has no such time.";
  const clock = midnight.getTime() + since;
  return offset === undefined ? momentOf(clock, zone) : clock - offset;
}
