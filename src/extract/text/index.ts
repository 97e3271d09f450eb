import { decodeText } from "../decode.ts";
import { buildSections, type Content } from "../sections.ts";
import type { Extractor } from "../types.ts";

export const extractText: Extractor = async (source, options) => {
  const { text, warnings } = await decodeText(await source.read(0, source.size), { override: options.encoding });
  const paragraphs = text.split(/\r?\n\r?\n/).map((paragraph): Content => ({ kind: "paragraph", text: paragraph }));
  return {
    info: { format: "text", mediaType: "text/plain", warnings },
    sections: (from) => buildSections(paragraphs, from),
  };
};
