import { decodeText } from "../decode.ts";
import { flowingSections } from "../flow/reading.ts";
import { asciiOf, headOf } from "../recognise/index.ts";
import type { Extractor } from "../types.ts";
import { readHead } from "./head.ts";
import { readHtml } from "./reader.ts";

export const extractHtml: Extractor = async (source, { encoding }) => {
  const start = asciiOf(await headOf(source));
  const hints = { override: encoding, declared: readHead(start).charset };
  const { text, warnings } = await decodeText(await source.read(0, source.size), hints);
  const xhtml = start.startsWith("<?xml");
  return {
    info: { format: "html", mediaType: "text/html", warnings, ...readHead(text.slice(0, 500_000)).stated },
    sections: flowingSections(source, (findings) => readHtml([text], findings, { xhtml })),
  };
};
