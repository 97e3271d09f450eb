/** Sends each text as the client is ready for it. If the client leaves, the generator is ended. */
export function textStream(texts: AsyncIterable<string>): ReadableStream<Uint8Array> {
  const iterator = texts[Symbol.asyncIterator]();
  const encoder = new TextEncoder();
  return new ReadableStream({
    async pull(output) {
      let next = await iterator.next();
      while (!next.done && next.value === "") next = await iterator.next();
      if (next.done) output.close();
      else output.enqueue(encoder.encode(next.value));
    },
    async cancel() {
      await iterator.return?.();
    },
  });
}

/** Compression, here or in a proxy, would hold a stream's pieces back. */
export const UNBUFFERED = { "Cache-Control": "no-store, no-transform", "Content-Encoding": "identity" };

export function ndjsonResponse(events: AsyncIterable<object>): Response {
  async function* lines(): AsyncGenerator<string> {
    for await (const event of events) yield `${JSON.stringify(event)}\n`;
  }
  return new Response(textStream(lines()), {
    headers: { ...UNBUFFERED, "Content-Type": "application/x-ndjson" },
  });
}
