import type { Clock } from "../host.ts";

const LONGEST_TIMER = 2 ** 31 - 1;

/** Milliseconds for which turns may go without a timer. */
const LONGEST_WITHOUT_TIMER = 50;
let timerDue = 0;

export const clock: Clock = {
  now: Date.now,
  // A timer takes 2 ms. `setImmediate` is quicker still than this, but between its turns Deno goes
  // for up to 60 of them without looking for signals or input. It does the same with messages
  // just after loading a graph of modules, so every so often a turn is a timer after all.
  nextTurn: () =>
    new Promise((resolve) => {
      if (performance.now() >= timerDue) {
        timerDue = performance.now() + LONGEST_WITHOUT_TIMER;
        return void setTimeout(resolve);
      }
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        port2.close();
        resolve();
      };
      port2.postMessage(0);
    }),
  sleep: (milliseconds, signal) =>
    new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", finish);
        resolve();
      };
      const timer = setTimeout(finish, Math.min(milliseconds, LONGEST_TIMER));
      signal.addEventListener("abort", finish);
      if (signal.aborted) finish();
    }),
};
