import { expect, test } from "vitest";
import { readEvents } from "../../../src/web/lib/http.ts";

const byteByByte = (text: string) =>
  new Response(ReadableStream.from(Array.from(new TextEncoder().encode(text), (byte) => Uint8Array.of(byte))));

const CHUNK = '{"type":"chunk","data":"灯台 🌊"}\n';

test("events survive being split inside a character", async () => {
  expect(await Array.fromAsync(readEvents(byteByByte(`${CHUNK}\n{"type":"done"}\n`)))).toEqual([
    { type: "chunk", data: "灯台 🌊" },
    { type: "done" },
  ]);
});

test.each([
  ["", "broke before the end"],
  ['{"type":"do', "broke before the end"],
  ['{"type":"error","error":"The model crashed."}\n', "The model crashed."],
])("a stream that ends with %j gives its events, then fails", async (ending, message) => {
  const events = readEvents(byteByByte(CHUNK + ending));
  expect((await events.next()).value.type).toBe("chunk");
  await expect(events.next()).rejects.toThrow(message);
});
