import PostalMime from "postal-mime";
import { damaged } from "../container/faults.ts";
import type { Packed } from "../container/members.ts";
import { readPieces } from "../container/pieces.ts";
import type { Source } from "../types.ts";
import { LARGEST_MESSAGE } from "./messages.ts";
import { type FilePart, headerOf } from "./parts.ts";

/** Signatures, encrypted bodies and reports of delivery. */
const MACHINERY = /-signature|pgp-encrypted|pkcs7-mime|^message\/(?!rfc822)|rfc822-headers|applefile/i;
/** What an HTML body is made up with. */
const RESOURCE = /^(?:image|text|font)\/|script|font/i;
const ENDINGS: Record<string, string> = { rfc822: "eml", plain: "txt", calendar: "ics", "octet-stream": "bin" };

/** The files of a message that its reader would see as attachments. */
export async function attachmentsOf(source: Source, parts: FilePart[], folder = ""): Promise<Packed[]> {
  const attachments: Packed[] = [];
  for (const part of parts) {
    const header = (name: string): string => headerOf(part.headers, `content-${name}`);
    const type = header("type").split(";", 1)[0] ?? "";
    if (MACHINERY.test(type) || (part.isRelated && (RESOURCE.test(type) || header("location")))) continue;
    const [described] = (await PostalMime.parse(`${part.headers}\n`).catch(() => undefined))?.attachments ?? [];
    const subtype = /\/([\w-]+)/.exec(type.toLowerCase())?.[1] ?? "plain";
    const name = described?.filename?.replace(/^\.+|[/\\]/g, "_") || `attachment.${ENDINGS[subtype] ?? subtype}`;
    const [encoding, size] = [header("transfer-encoding").toLowerCase(), part.end - part.start];
    const stored = (): AsyncIterable<Uint8Array> => readPieces(source, part.start, part.end);
    const file: Packed = { name: folder + name, size, pieces: stored };
    if (encoding === "base64")
      attachments.push({ ...file, size: Math.floor(size * 0.75), pieces: () => fromBase64(stored()) });
    else if (encoding !== "quoted-printable") attachments.push(file);
    else {
      const obstacle = size > LARGEST_MESSAGE ? "over the limit of 16 MB for its encoding" : undefined;
      attachments.push({ ...file, obstacle, pieces: () => fromQuotedPrintable(stored()) });
    }
  }
  return attachments;
}

async function* fromBase64(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let rest = "";
  for await (const piece of pieces) {
    // Some programs pad every line.
    const runs = (rest + new TextDecoder().decode(piece).replace(/[^A-Za-z\d+/=]+/g, "")).split(/=+/);
    const open = runs.pop() ?? "";
    rest = open.slice(open.length - (open.length % 4));
    for (const run of [...runs, open.slice(0, open.length - rest.length)]) yield decodeBase64(run);
  }
  yield decodeBase64(rest);
}

function decodeBase64(text: string): Uint8Array {
  if (text.length % 4 === 1) throw damaged("it is cut short");
  return Uint8Array.fromBase64(text);
}

async function* fromQuotedPrintable(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const headers = "Content-Type: application/octet-stream\nContent-Transfer-Encoding: quoted-printable\n\n";
  const { attachments } = await PostalMime.parse(new Blob([headers, ...(await Array.fromAsync(pieces)), "="]));
  for (const { content } of attachments) yield await new Blob([content]).bytes();
}
