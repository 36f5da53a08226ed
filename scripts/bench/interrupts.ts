import { Pty } from "../../tests/support/pty.ts";

export const BUSY_INSTRUCTIONS: readonly string[] = [
  "forever []",
  "forever [ignore count :big]",
  "forever [ignore reverse :big]",
  'forever [make "s form 1 1000000 0]',
  "wait 6000",
  "show readlist",
  "show shell [sleep 100]",
  "forever [fd 3 rt 1.01]",
];

/** Milliseconds from Ctrl-C to the next prompt, for each of some tries. */
export async function timeInterrupts(instruction: string, tries: number): Promise<number[]> {
  await using pty = await Pty.atPrompt();
  await pty.enter('make "big iseq 1 1000000');
  const times: number[] = [];
  while (times.length < tries) {
    pty.type(`${instruction}\r`);
    await new Promise((resolve) => setTimeout(resolve, 700));
    const [start, started] = [pty.output.length, performance.now()];
    pty.type("\x03");
    await pty.until(() => /Stopping[^]*\? /.test(pty.output.slice(start)), "the prompt");
    times.push(performance.now() - started);
  }
  return times;
}
