import { badInput } from "../../lib/data/errors.ts";
import { toNumber, toText } from "../../lib/data/inputs.ts";
import type { Value } from "../../lib/data/values.ts";
import { isoText, timeOf, UTC, type Zone, zoneOf } from "../../lib/formats/dates.ts";
import type { Machine } from "../../lib/machine/machine.ts";
import { ADDITION, type Family, operation } from "../declare.ts";

function toZone(name: Value | undefined): Zone {
  if (name === undefined) return UTC;
  const zone = zoneOf(toText(name));
  if (zone !== undefined) return zone;
  throw badInput(name, "A zone is a name like Europe/Oslo, an offset like +01:00, or LOCAL.");
}

function formatDate(_: Machine, time: Value, zone?: Value): Value {
  const text = isoText(toNumber(time), toZone(zone));
  if (text === undefined) throw badInput(time, "That is not in the years 0 to 9999.");
  return text;
}

function parseDate(_: Machine, text: Value, zone?: Value): Value {
  const time = timeOf(toText(text).trim(), toZone(zone));
  if (typeof time === "string") throw badInput(text, time);
  return time;
}

export const dates: Family = {
  title: "Dates",
  ignoresVariables: true,
  primitives: [
    operation(
      "format.date",
      "milliseconds zone?",
      `Outputs the ISO 8601 text for so many milliseconds since 1970. It is in UTC unless a zone is given: a name, an offset or LOCAL.
      ? print format.date 1700000000000
      2023-11-14T22:13:20Z
      ? print (format.date 1700000000000 "Asia/Tokyo)
      2023-11-15T07:13:20+09:00`,
      formatDate,
      ADDITION,
    ),
    operation(
      "parse.date",
      "text zone?",
      `Outputs the milliseconds since 1970 for a date or time in ISO 8601. Text without an offset is in UTC, unless a zone is given.
      ? print ((parse.date "2024-03-01) - parse.date "2024-02-01) / 86400000
      29`,
      parseDate,
      ADDITION,
    ),
  ],
};
