/** A page, a worker, or any other runtime that is neither Deno nor Node. */
import { bareHost, grantsAny } from "../bare.ts";
import { HostError, type Sink } from "../host.ts";
import type { Runtime } from "../runtime.ts";

/** The console ends each entry with a newline of its own. */
function consoleSink(method: "log" | "error"): Sink {
  return (text) => console[method](text.replace(/\n$/, ""));
}

export const browserRuntime: Runtime = {
  createHost(permissions) {
    if (grantsAny(permissions)) {
      throw new TypeError("Cannot grant permissions in a browser, which has no disk or programs");
    }
    return bareHost(() => new HostError("failed", "A browser cannot run programs"));
  },
  createSinks: () => [consoleSink("log"), consoleSink("error")],
  createAsyncContext: () => undefined,
};
