import { extractText } from "../../src/extract/text/index.ts";
import type { Section } from "../../src/extract/types.ts";
import { chunkSection } from "../../src/ingest/chunking/index.ts";
import type { ChunkingOptions, HeadingTrail } from "../../src/ingest/chunking/types.ts";

export const DEFAULT_CHUNKING: ChunkingOptions = { strategy: "recursive", size: 1000, overlap: 0, maxTokens: 250 };

export function openTextFile(name: string, content: string | Uint8Array) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  const read = async (offset: number, length: number) => bytes.subarray(offset, offset + length);
  return extractText({ name, size: bytes.length, read }, { loadAsset: async () => null });
}

/** Chunks sections as the Ingestor does, with offsets in the whole text. */
export async function chunkAll(sections: Section[], options: Partial<ChunkingOptions> = {}) {
  const chunks = [];
  let text = "";
  let trail: HeadingTrail = [];
  for (const section of sections) {
    const chunked = await chunkSection(section, trail, { ...DEFAULT_CHUNKING, ...options });
    for (const { start, end, heading } of chunked.chunks) {
      chunks.push({
        start: text.length + start,
        end: text.length + end,
        heading,
        text: section.text.slice(start, end),
      });
    }
    trail = chunked.trail;
    text += section.text;
  }
  return { text, chunks, sections };
}

export async function chunkFile(name: string, content: string | Uint8Array, options: Partial<ChunkingOptions> = {}) {
  return chunkAll(await Array.fromAsync((await openTextFile(name, content)).sections(0)), options);
}

const WORDS = `the of and to that with for is it by harbour lantern river winter letter garden captain morning village
  bridge window silver market journey orchard carried waited opened crossed remembered quiet narrow distant`.split(
  /\s+/,
);

/** Writes nonsense that is shaped like English. The same seed gives the same text. */
export function author(seed: number) {
  let state = seed;
  const between = (least: number, most: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return least + Math.floor((state / 2 ** 32) * (most - least + 1));
  };
  const sentence = () => {
    const words = Array.from({ length: between(5, 20) }, () => WORDS[between(0, WORDS.length - 1)]).join(" ");
    return `${words.charAt(0).toUpperCase()}${words.slice(1)}.`;
  };
  const paragraph = (sentences = between(1, 9)) => Array.from({ length: sentences }, sentence).join(" ");
  return {
    between,
    sentence,
    paragraph,
    paragraphs: (count: number) => Array.from({ length: count }, () => paragraph()),
  };
}
