/** Keys from a terminal whose reads cannot be taken back, so that none is started until a key is wanted. */
import { type ByteSource, ignoringErrors } from "../host.ts";
import { IS_WINDOWS } from "../std.ts";
import type { InputMode, TerminalInput } from "../terminal.ts";

/** After this many milliseconds with no read, the program is taken to be busy with other things. */
const UNREAD_TIME = 500;

export function keysOnDemand(
  terminal: Pick<Deno.FsFile, "setRaw">,
  source: ByteSource,
): TerminalInput {
  let [mode, isReading, isRaw]: [InputMode, boolean, boolean] = ["off", false, false];

  let timer: ReturnType<typeof setTimeout> | undefined;

  function setRaw(wantsRaw: boolean): void {
    if (wantsRaw !== isRaw) {
      ignoringErrors(() => terminal.setRaw(wantsRaw, { cbreak: !IS_WINDOWS }));
    }
    isRaw = wantsRaw;
  }

  /** Windows has Ctrl-C as a signal only outside raw mode, and echoes only during a read. */
  function applyMode(): void {
    clearTimeout(timer);
    setRaw(mode === "raw");
    if (IS_WINDOWS && isRaw && !isReading) timer = setTimeout(() => setRaw(false), UNREAD_TIME);
  }

  async function read(): Promise<void> {
    isReading = true;
    applyMode();
    const bytes = await source.read().catch(() => null);
    isReading = false;
    applyMode();
    keys.onData?.(bytes ?? (mode === "raw" ? null : new Uint8Array()));
  }

  const keys: TerminalInput = {
    request: () => void (isReading || mode === "off" || read()),
    setMode(next): void {
      mode = next;
      applyMode();
    },
  };
  return keys;
}
