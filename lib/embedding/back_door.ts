/** How the `logo` command gets at more than the public API, without widening that API. */
import type { Machine } from "../machine/machine.ts";
import type { LogoOptions, Surroundings } from "./options.ts";

interface Request {
  readonly surroundings: Surroundings;
  machine?: Machine;
}

/** Options that stand for a request. The `Logo` constructor fills in the machine. */
export const requests: WeakMap<LogoOptions, Request> = new WeakMap();

export type LogoClass = new (options: LogoOptions) => unknown;

export function openMachine(Logo: LogoClass, surroundings: Surroundings): Machine {
  const options = {};
  const request: Request = { surroundings };
  requests.set(options, request);
  new Logo(options);
  if (request.machine === undefined) throw new TypeError("That is not the Logo class");
  return request.machine;
}
