/** What a page and its worker tell each other. Logo runs in the worker, so the page never waits for it. */
import type { Finding } from "../lib/analysis/findings.ts";
import type { PackedProgram } from "../lib/embedding/package.ts";
import type { Pose } from "../lib/graphics/turtle.ts";
import type { World } from "../lib/graphics/world.ts";
import type { Asset } from "../lib/host/host.ts";
import type { TerminalSize } from "../lib/host/terminal.ts";
import type { DialectName } from "../primitives/dialects/mod.ts";

export type Assets = Partial<Record<Asset, string>>;

/** The editor's text, after which comes the prompt, or else a program that `--compile` has packed. */
export type PageJob =
  | { readonly name: string; readonly text: string; readonly dialect: DialectName | undefined }
  | { readonly packed: PackedProgram };

/** What a program uses, and so needs room for. */
export interface Needs {
  readonly drawing: boolean;
  readonly cursor: boolean;
}

/** `asking`: it is reading keys. `ready`: Logo is at the prompt. */
export type Activity = "running" | "asking" | "ready" | "ended";
export type RunEnding = "finished" | "stopped" | "failed";

export interface CanvasSize {
  readonly width: number;
  readonly height: number;
}

/** The pixels to a step, when a world is fitted to a box. A hidden box has no size. */
export function zoomOf(world: World, box: CanvasSize): number {
  return Math.min(box.width / world.width, box.height / world.height) || 1;
}

export interface PageFrame {
  readonly image: ImageBitmap;
  readonly world: World;
  readonly turtles: readonly Pose[];
}

export type ToWorker =
  | { readonly kind: "assets"; readonly assets: Assets }
  /** The worker answers with `needs`, and waits for `resize` before it starts. */
  | { readonly kind: "run"; readonly run: number; readonly job: PageJob }
  | {
    readonly kind: "resize";
    readonly run: number;
    readonly size: TerminalSize;
    /** For the picture, in the screen's own pixels. */
    readonly room: CanvasSize;
  }
  | { readonly kind: "keys"; readonly text: string }
  | { readonly kind: "stop" }
  /** The point is on the drawing. */
  | {
    readonly kind: "mouse";
    readonly x: number;
    readonly y: number;
    readonly press?: number;
    readonly release?: true;
  }
  | { readonly kind: "file"; readonly path: string; readonly bytes: Uint8Array | undefined }
  /** The page has shown so many more characters, or the latest frame. */
  | { readonly kind: "shown"; readonly count: number }
  | { readonly kind: "painted" }
  | { readonly kind: "ask"; readonly id: number; readonly question: Question }
  /** Undefined if the editing was given up. */
  | { readonly kind: "edited"; readonly text: string | undefined };

export type Question =
  | { readonly kind: "check"; readonly text: string; readonly dialect: DialectName | undefined }
  | { readonly kind: "image"; readonly format: "svg" | "png" };

/** Those with a `run` are dropped once another run has begun. */
export type FromWorker =
  | { readonly kind: "needs"; readonly run: number; readonly needs: Needs }
  | { readonly kind: "output"; readonly run: number; readonly text: string }
  | { readonly kind: "frame"; readonly run: number; readonly frame: PageFrame }
  | { readonly kind: "activity"; readonly run: number; readonly activity: Activity }
  /** `line` is the editor's, at which an error happened. */
  | {
    readonly kind: "ending";
    readonly run: number;
    readonly ending: RunEnding;
    readonly line?: number | undefined;
  }
  | { readonly kind: "edit"; readonly run: number; readonly text: string }
  | { readonly kind: "file"; readonly path: string; readonly bytes: Uint8Array | undefined }
  | {
    readonly kind: "answer";
    readonly id: number;
    readonly answer?: Finding[] | string | Uint8Array;
    readonly error?: string;
  };
