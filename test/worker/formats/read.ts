import { expect } from "vitest";
import { startCarrel } from "../../support/carrel.ts";

/** Uploads a file that must be readable. It has no name to go by unless one is given. */
export async function read(content: string | Uint8Array, name = "file", fields: Record<string, string> = {}) {
  const carrel = startCarrel();
  const document = await carrel.upload(name, content, fields);
  expect(document.error).toBeNull();
  const find = async (word: string) => (await carrel.search(word, { mode: "keyword" })).results[0];
  return { document, text: (await carrel.text(document)).trim(), find };
}

/** Uploads a file that must fail, and gives the code and the explanation. */
export async function refusal(content: string | Uint8Array, name = "file") {
  const document = await startCarrel().upload(name, content);
  expect(document.status).toBe("failed");
  return `${document.errorCode}: ${document.error}`;
}

/** Long enough that a part with this in it gets passages of its own. */
export const FILLER = "The committee met again and discussed the matter at length. ".repeat(30);

export const blocks = (...texts: string[]) => texts.join("\n\n");
