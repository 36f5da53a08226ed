/** Turns an embedder's options into what a machine is made from. */
import { type DialectName, isDialectName } from "../../primitives/dialects/mod.ts";
import { DEFAULT_LIMITS, type Limits } from "../data/limits.ts";
import { isWorld, type World, WORLD_SIZES } from "../graphics/world.ts";
import type { ByteSource, Host, Sink } from "../host/host.ts";
import { MemoryFiles } from "../host/memory_files.ts";
import type { OwnTerminal } from "../host/node/terminal.ts";
import type { EnvironmentVariables } from "../host/runtime.ts";
import type { Permissions } from "../host/sandbox.ts";
import type { Outside } from "../machine/machine.ts";
import { PipeInput } from "../streams/pipe_input.ts";
import { Screen } from "../streams/screen.ts";
import { checkedSize, StreamTerminal } from "./device.ts";
import { type DrawingLayer, Layers } from "./layers.ts";
import { runtime } from "./runtime.ts";
import { type Releasable, sinkOf, sourceOf, toBytes } from "./streams.ts";

/**
 * The world that a new interpreter lives in.
 *
 * @example
 * ```ts
 * import { Logo, type LogoOptions } from "../../mod.ts";
 *
 * const options: LogoOptions = { input: "Ada\n", files: { "hello.lg": 'print se "Hello readword' } };
 * await using logo = new Logo(options);
 * await logo.run('load "hello.lg');
 * ```
 */
export interface LogoOptions {
  /** What READLIST and its kin read. By default, nothing. */
  readonly input?: string | ReadableStream<Uint8Array> | ReadableStream<string>;
  /** Where printed text goes. A stream gets UTF-8, and is left open. By default, standard output. */
  readonly output?: ((text: string) => void) | WritableStream<Uint8Array>;
  /** Where text for /dev/stderr goes. By default, `output` if that is given, or standard error. */
  readonly errorOutput?: ((text: string) => void) | WritableStream<Uint8Array>;
  /**
   * With a size, `input` is the keys of a terminal and `output` is its screen, with escape sequences.
   * `"inherit"` takes the process's own terminal in their place. By default there is none.
   */
  readonly terminal?: { readonly columns: number; readonly rows: number } | "inherit";
  /** Called with each new part of the drawing. A promise from it holds the program back. */
  readonly onDraw?: (layer: DrawingLayer) => unknown;
  /** The variables that GETENV sees. Programs that Logo runs get them too. By default, none. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Files to start with in memory, by path. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** By default, none. Granting `read` or `write` puts the disk in place of the files in memory. */
  readonly permissions?: Permissions;
  /** Another Logo, whose programs are to be run. By default, Berkeley Logo. */
  readonly dialect?: DialectName;
  /** The size of the turtle's world, in steps. By default, 800 by 600, or the dialect's. */
  readonly world?: { readonly width: number; readonly height: number };
  /** Replacements for some of the default limits. */
  readonly limits?: Partial<Limits>;
}

export interface Surroundings extends Outside {
  readonly memoryFiles?: MemoryFiles;
  readonly layers?: Layers;
  /** Whether the drawing is shown somewhere other than the terminal. */
  readonly drawsElsewhere: boolean;
  readonly device?: StreamTerminal | OwnTerminal;
  readonly dialectName?: DialectName;
  readonly world?: World;
  /** Resolves when the stream for errors has taken everything so far. */
  errorsDrained(): Promise<void> | undefined;
  release(): void;
}

function checkedLimits(given: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name)) throw new TypeError(`Unknown limit "${name}"`);
    if (value === undefined) continue;
    if (!(value >= 1)) throw new RangeError(`Limit "${name}" must be at least 1, not ${value}`);
    limits[name as keyof Limits] = value;
  }
  return limits;
}

function checkedWorld(given: World): World {
  const { width, height } = Object(given);
  if (isWorld({ width, height })) return { width, height };
  throw new RangeError(`The option "world" needs a width and a height that are ${WORLD_SIZES}`);
}

function checkedVariables(given: LogoOptions["env"] = {}): EnvironmentVariables {
  const variables: Record<string, string> = Object.create(null);
  for (const [name, value] of Object.entries(given)) {
    if (typeof value === "string") variables[name] = value.toWellFormed();
    else if (value !== undefined) throw new TypeError(`The variable "${name}" must be a string`);
  }
  return variables;
}

/** The likely mistake is a stream of Node's own kind, such as `process.stdout`. */
function checkStreams({ input, output, errorOutput, onDraw }: LogoOptions): void {
  if (input !== undefined && typeof input !== "string" && !("getReader" in Object(input))) {
    throw new TypeError('The option "input" must be a string or a ReadableStream');
  }
  for (const [name, value] of Object.entries({ output, errorOutput })) {
    if (value === undefined || typeof value === "function" || "getWriter" in Object(value)) {
      continue;
    }
    throw new TypeError(`The option "${name}" must be a function or a WritableStream`);
  }
  if (onDraw !== undefined && typeof onDraw !== "function") {
    throw new TypeError('The option "onDraw" must be a function');
  }
}

function hostFor(
  { permissions = {}, files, env }: LogoOptions,
  limits: Limits,
): [Host, MemoryFiles?] {
  const variables = checkedVariables(env);
  const host: Host = {
    ...runtime.createHost(permissions, variables),
    environment: () => undefined,
    readVariable: (name) => variables[name],
  };
  if (permissions.read || permissions.write) {
    if (files !== undefined) {
      throw new TypeError('Cannot use "files" together with access to the disk');
    }
    return [host];
  }
  const memoryFiles = new MemoryFiles(limits.memory);
  for (const [path, contents] of Object.entries(files ?? {})) {
    memoryFiles.replace(path, toBytes(contents));
  }
  return [{ ...host, files: memoryFiles }, memoryFiles];
}

function sinksFor({ output, errorOutput = output }: LogoOptions): (Sink & Releasable)[] {
  const [standardOutput, standardError] = runtime.createSinks();
  const sink = output === undefined ? standardOutput : sinkOf(output);
  if (errorOutput === undefined) return [sink, standardError];
  return [sink, errorOutput === output ? sink : sinkOf(errorOutput)];
}

function ownTerminal({ input, output }: LogoOptions): OwnTerminal {
  if (input !== undefined || output !== undefined) {
    throw new TypeError('Cannot use "input" or "output" together with the terminal "inherit"');
  }
  if (runtime.ownTerminal === undefined) {
    throw new TypeError("A browser has no terminal to inherit");
  }
  return runtime.ownTerminal();
}

function sourceOfText(text: string): ByteSource {
  const chunks = text === "" ? [] : [toBytes(text)];
  return { read: () => Promise.resolve(chunks.pop() ?? null) };
}

export function surroundingsFor(options: LogoOptions): Surroundings {
  checkStreams(options);
  const { input = "", output, onDraw, dialect, terminal, env } = options;
  if (dialect !== undefined && !isDialectName(dialect)) {
    throw new TypeError(`Unknown dialect "${dialect}"`);
  }
  const limits = checkedLimits(options.limits);
  const [host, memoryFiles] = hostFor(options, limits);
  const own = terminal === "inherit" ? ownTerminal(options) : undefined;
  const size = terminal === undefined || terminal === "inherit" ? undefined : checkedSize(terminal);
  const source: (ByteSource & Releasable) | undefined = typeof input === "string"
    ? own?.piped
    : sourceOf(input);
  const sinks = sinksFor(options);
  const variables: LogoOptions["env"] = { TERM: "xterm-256color", ...env };
  return {
    device: size
      ? new StreamTerminal(
        size,
        source ?? sourceOfText(`${input}`),
        sinks,
        (name) => variables[name],
      )
      : own,
    host,
    limits,
    memoryFiles,
    dialectName: dialect,
    world: options.world === undefined ? undefined : checkedWorld(options.world),
    drawsElsewhere: onDraw !== undefined,
    layers: onDraw && new Layers(onDraw),
    screen: new Screen(sinks[0], sinks[1], output === undefined ? "line" : "block"),
    createKeyboard: (m) =>
      source === undefined ? PipeInput.ofText(m, `${input}`) : new PipeInput(m, source),
    errorsDrained: () => sinks[1].drained?.(),
    release(): void {
      for (const stream of [source, ...sinks]) stream?.release?.();
    },
  };
}
