import { decodeText, openText } from "../encoding/decode.ts";
import type { Findings } from "../flow/findings.ts";
import { flowingSections } from "../flow/reading.ts";
import { asciiOf, headOf } from "../recognise/index.ts";
import type { Content } from "../sections.ts";
import { sourceOf } from "../source.ts";
import type { Extractor } from "../types.ts";
import { readHead } from "./head.ts";
import { readHtml } from "./reader.ts";

/** Saved pages can have a great deal of inline style before their title. */
const HEAD_CHARACTERS = 500_000;

export const extractHtml: Extractor = async (source, { encoding }) => {
  const undecoded = asciiOf(await headOf(source));
  const { pieces, warnings } = await openText(source, { override: encoding, declared: readHead(undecoded).charset });
  let head = "";
  for await (const piece of pieces()) {
    head += piece;
    if (head.length > HEAD_CHARACTERS || /<body\b/i.test(piece)) break;
  }
  const xhtml = undecoded.startsWith("<?xml");
  return {
    info: { format: "html", mediaType: "text/html", warnings, ...readHead(head).stated },
    sections: flowingSections(source, (findings) => readHtml(pieces(), findings, { xhtml })),
  };
};

/** A page that stands inside another file. */
export async function readWholePage(bytes: Uint8Array, findings: Findings): Promise<Content[]> {
  const { text } = await decodeText(bytes, { declared: readHead(asciiOf(await headOf(sourceOf("", bytes)))).charset });
  return (await Array.fromAsync(readHtml([text], findings, { xhtml: false }))).flat();
}
