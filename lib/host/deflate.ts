import { builtin, hasBuiltins } from "./node/builtins.ts";

/** Compresses to zlib's format. The web's way has no quick level, and takes five times as long. */
export async function deflate(bytes: Uint8Array): Promise<Uint8Array> {
  if (hasBuiltins()) return builtin("zlib").deflateSync(bytes, { level: 1 });
  const packed = new Blob([bytes.slice()]).stream().pipeThrough(new CompressionStream("deflate"));
  return new Uint8Array(await new Response(packed).arrayBuffer());
}
