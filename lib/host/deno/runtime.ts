import { readBundledAsset } from "../bare.ts";
import { denoHost, standardError, standardOutput } from "./host.ts";
import { resolvePath } from "./files.ts";
import { createAsyncContext } from "../node/builtins.ts";
import { ownTerminal } from "../node/terminal.ts";
import { terminalVariable } from "./environment.ts";
import type { Runtime } from "../runtime.ts";
import { confine } from "../sandbox.ts";

export const denoRuntime: Runtime = {
  createHost(permissions, variables) {
    const host = confine(denoHost("null", variables), permissions, resolvePath);
    return { ...host, asset: async (name) => await readBundledAsset(name) ?? host.asset(name) };
  },
  createSinks: () => [standardOutput, standardError],
  ownTerminal: () => ownTerminal([standardOutput, standardError], terminalVariable),
  createAsyncContext,
};
