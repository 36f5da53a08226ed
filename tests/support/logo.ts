import { Logo } from "../../mod.ts";

/** An interpreter, and a function that gives what it has printed since the last time. */
export function capture(options = {}) {
  let printed = "";
  const logo = new Logo({ output: (text) => printed += text, ...options });
  const take = () => {
    const text = printed;
    printed = "";
    return text;
  };
  return Object.assign(logo, { take });
}

export async function outputOf(source, options) {
  await using logo = capture(options);
  await logo.run(source);
  return logo.take();
}

/** What a promise rejects with. It is a failure if it does not. */
export async function rejection(promise) {
  const [outcome] = await Promise.allSettled([promise]);
  if (outcome.status === "fulfilled") {
    throw new Error(`Expected a rejection, but got ${outcome.value}`);
  }
  return outcome.reason;
}

export async function errorOf(source, options) {
  await using logo = capture(options);
  return await rejection(logo.run(source));
}
