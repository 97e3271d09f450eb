import { type DecodedText, openText } from "../encoding/decode.ts";
import { buildSections, dropSections } from "../sections.ts";
import { readSubtitles } from "../speech/subtitles.ts";
import { readWhatsApp } from "../speech/whatsapp.ts";
import { type DocumentInfo, type Extractor, type Section, UnreadableFile } from "../types.ts";
import { withoutBase64 } from "./base64.ts";
import { outlineCode } from "./code.ts";
import { readCsv } from "./csv.ts";
import { readFrontMatter } from "./front-matter.ts";
import { readJson } from "./json.ts";
import { outlinePlain } from "./plain.ts";
import { recogniseText, type TextFormat } from "./recognise.ts";
import { verbatimSections } from "./verbatim.ts";
import { parseWhole } from "./whole-json.ts";

/** How much of a text its format is judged by. */
const HEAD_LENGTH = 64_000;

interface Reading {
  info: Omit<DocumentInfo, "format"> & { format?: TextFormat };
  sections(): AsyncIterable<Section>;
}

const READERS: Record<TextFormat, (text: DecodedText, head: string) => Reading | Promise<Reading>> = {
  text: ({ pieces }) => ({
    info: { mediaType: "text/plain" },
    sections: () => verbatimSections(pieces(), outlinePlain),
  }),
  code: ({ pieces }) => ({
    info: { mediaType: "text/plain" },
    sections: () => verbatimSections(pieces(), outlineCode),
  }),
  csv: ({ pieces }, head) => ({
    info: { mediaType: "text/csv" },
    sections: () => buildSections(readCsv(pieces(), head)),
  }),
  json: plainJson,
  markdown: readMarkdown,
  vtt: ({ pieces }) => ({ info: { mediaType: "text/vtt" }, sections: () => buildSections(readSubtitles(pieces())) }),
  srt: ({ pieces }) => ({ info: { mediaType: "text/plain" }, sections: () => buildSections(readSubtitles(pieces())) }),
  whatsapp: ({ pieces }) => ({
    info: { mediaType: "text/plain" },
    sections: () => buildSections(readWhatsApp(pieces)),
  }),
  async slack(text) {
    const { readSlack, SlackMessages } = await import("../speech/slack.ts");
    const { data } = SlackMessages.safeParse(await parseWhole(text.pieces()));
    if (!data) return plainJson(text);
    return { info: { mediaType: "application/json" }, sections: () => buildSections(readSlack(data)) };
  },
  async ipynb(text) {
    const { Notebook, readNotebook } = await import("./notebook.ts");
    const { data } = Notebook.safeParse(await parseWhole(text.pieces()));
    if (!data) return plainJson(text);
    return {
      info: { mediaType: "application/x-ipynb+json" },
      sections: () => buildSections(readNotebook(data)),
    };
  },
};

/** Plain text, Markdown, CSV, JSON, source code, notebooks, subtitles and chats, in any usual encoding. */
export const extractText: Extractor = async (source, options) => {
  const { pieces, warnings } = await openText(source, { override: options.encoding });
  const text = { warnings, pieces: () => withoutBase64(pieces()) };
  const head = await readHead(text);
  const format = recogniseText(source.name, head);
  const { info, sections } = await READERS[format](text, head);
  return {
    info: { format, ...info, warnings: [...warnings, ...(info.warnings ?? [])] },
    sections: (from) => dropSections(sections(), from),
  };
};

async function readHead({ pieces }: DecodedText): Promise<string> {
  let head = "";
  let isBlank = true;
  for await (const piece of pieces()) {
    if (head.length < HEAD_LENGTH) head += piece;
    isBlank &&= !/\S/.test(piece);
    if (head.length >= HEAD_LENGTH && !isBlank) break;
  }
  if (isBlank)
    throw new UnreadableFile("empty_file", "This file is empty but for white space. Check that it was saved in full.");
  return head.slice(0, HEAD_LENGTH);
}

async function readMarkdown({ pieces }: DecodedText, head: string): Promise<Reading> {
  const { outlineMarkdown } = await import("./markdown.ts");
  const { length, info, warnings } = await readFrontMatter(head);
  const first = outlineMarkdown(head.slice(length, length + 2000))[0]?.shape;
  const heading = first?.kind === "heading" && first.level === 1 ? first.title : undefined;
  return {
    info: { ...info, title: info.title || heading || undefined, mediaType: "text/markdown", warnings },
    sections: () => verbatimSections(dropCharacters(pieces(), length), outlineMarkdown),
  };
}

async function* dropCharacters(pieces: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let left = count;
  for await (const piece of pieces) {
    yield piece.slice(left);
    left = Math.max(0, left - piece.length);
  }
}

/** Also for a notebook or a day of Slack that is damaged, or too large to hold. */
function plainJson(text: DecodedText): Reading {
  return { info: { format: "json", mediaType: "application/json" }, sections: () => jsonSections(text) };
}

/** Damage shows only at the end, so the last section carries the warning. */
async function* jsonSections({ pieces }: DecodedText): AsyncGenerator<Section> {
  const warnings: string[] = [];
  for await (const section of buildSections(readJson(pieces(), (warning) => warnings.push(warning)))) {
    yield warnings.length > 0 ? { ...section, warnings: warnings.splice(0) } : section;
  }
}
