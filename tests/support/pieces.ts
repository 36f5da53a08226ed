/** Input that arrives a few bytes at a time, as it may from a pipe. */
export function inPieces(text: string, size: number): ReadableStream<Uint8Array> {
  const bytes = new TextEncoder().encode(text);
  let at = 0;
  return new ReadableStream({
    pull: (stream) =>
      at < bytes.length ? stream.enqueue(bytes.slice(at, at += size)) : stream.close(),
  });
}
