import PostalMime, { type Address, type Email } from "postal-mime";
import { listed } from "../../text/listed.ts";
import { damaged, unlessUnreadable } from "../container/faults.ts";
import { membersOf, type Packed } from "../container/members.ts";
import { decodeText } from "../encoding/decode.ts";
import { heading, paragraph } from "../flow/contents.ts";
import type { Findings } from "../flow/findings.ts";
import { properties } from "../flow/properties.ts";
import { flowingSections } from "../flow/reading.ts";
import { readHtml } from "../html/reader.ts";
import { asciiOf } from "../recognise/index.ts";
import type { Content } from "../sections.ts";
import type { Extractor, Source } from "../types.ts";
import { attachmentsOf } from "./attachments.ts";
import { bodyContents, ENCRYPTED, fieldLines } from "./contents.ts";
import { rawMessages } from "./messages.ts";

const WRONG_CHARSET =
  "Some characters don't fit the charset that the message declares. Set `encoding` to the right one.";
const LONGEST_SUBJECT = 60;
const ASCII_CHARSET = /charset=("?)us-ascii\1/gi;

/** Reads a message, a mailbox of them, or a web page that was saved as one (MHTML). */
export const extractEmail: Extractor = async (source, { encoding }) => {
  // Fails now, with the usual explanation, if the encoding is not a known one.
  if (encoding) await decodeText(Uint8Array.of(0x41, 0x41), { override: encoding });
  const messages = rawMessages(source, encoding);
  const first = await messages.next();
  const isMailbox = !(await messages.next()).done;
  const email = first.done || isMailbox ? undefined : await parse(first.value.bytes, encoding, new Set());
  const attached = first.done || isMailbox ? [] : await attachmentsOf(source, first.value.files);

  async function* read(findings: Findings): AsyncGenerator<Content[]> {
    // Those of a message whose parts could not be followed, as when it was saved again in UTF-16.
    const missed = new Set<string>();
    for await (const { bytes, files } of rawMessages(source, encoding)) {
      const message = await parse(bytes, encoding, findings.warnings);
      yield [...headerContents(message), ...(await bodyContents(message, findings))];
      for (const { filename, mimeType, related } of message.attachments) {
        if (/pgp-encrypted|pkcs7-mime/.test(mimeType)) findings.warnings.add(ENCRYPTED);
        else if (files.length === 0 && !related) missed.add(filename ?? mimeType);
      }
    }
    if (missed.size === 0) return;
    findings.warnings.add(`Attachments were not read: ${listed([...missed])}. Upload them separately.`);
  }
  return {
    info: {
      ...(isMailbox
        ? { format: "mbox", mediaType: "application/mbox" }
        : { format: "eml", mediaType: "message/rfc822" }),
      ...properties({ title: email?.subject, author: email?.from?.name || email?.from?.address, date: email?.date }),
    },
    sections: flowingSections(source, read),
    members:
      isMailbox || attached.length > 0 ? membersOf(() => (isMailbox ? mailboxFiles(source) : attached)) : undefined,
  };
};

/** Each message's files are in a folder named by its date and subject. */
async function mailboxFiles(source: Source): Promise<Packed[]> {
  const found: Packed[][] = [];
  for await (const { bytes, files } of rawMessages(source, undefined)) {
    if (files.length === 0) continue;
    const { date = "", subject = "" } = await parse(bytes, undefined, new Set());
    const words = subject.replace(/[/\\~]/g, " ").slice(0, LONGEST_SUBJECT);
    const folder = `${/^\d{4}-\d\d-\d\d/.exec(date)?.[0] ?? "Undated"} ${words}/`;
    found.push(await attachmentsOf(source, files, folder));
  }
  return found.flat();
}

async function parse(raw: Uint8Array, override: string | undefined, warnings: Set<string>): Promise<Email> {
  const decoded = isPlainlyEncoded(raw) ? await unlessUnreadable(decodeText(raw, { override })) : undefined;
  const email = await PostalMime.parse(decoded?.text.replace(ASCII_CHARSET, "charset=utf-8") ?? raw).catch((error) => {
    throw damaged("the message is malformed or has too many parts", error);
  });
  for (const warning of decoded?.warnings ?? []) warnings.add(warning);
  if (!decoded?.warnings.length && (email.text ?? email.html)?.includes("\ufffd")) warnings.add(WRONG_CHARSET);
  return email;
}

/** A message that declares UTF-8, ASCII or nothing may have been saved in anything, and is decoded as a text file is. */
function isPlainlyEncoded(raw: Uint8Array): boolean {
  const isUtf16 = raw.subarray(0, 4).includes(0);
  return isUtf16 || !/^(?:content-type:|[ \t]).{0,200}charset=(?!"?(?:utf-?8|us-ascii))/im.test(asciiOf(raw));
}

function headerContents({ subject = "", from, to, cc, headers }: Email): Content[] {
  // A saved web page has headers too, which say nothing about the page.
  if (headers.some(({ key }) => key === "snapshot-content-location")) return [];
  const date = headers.find(({ key }) => key === "date")?.value;
  const fields = { From: from && addressText(from), To: addressList(to), Cc: addressList(cc), Date: date };
  return [heading(1, subject), paragraph(fieldLines(fields))];
}

const addressList = (addresses: Address[] = []): string => addresses.map(addressText).join(", ");

function addressText({ name, address, group }: Address): string {
  if (group) return `${name}: ${addressList(group)}`;
  return name && address ? `${name} <${address}>` : name || address;
}

/** The page of an MHTML file that stands inside another file. */
export async function readSavedPage(bytes: Uint8Array, findings: Findings): Promise<Content[]> {
  const { html, text = "" } = await parse(bytes, undefined, findings.warnings);
  return html ? (await Array.fromAsync(readHtml([html], findings, { xhtml: false }))).flat() : [paragraph(text)];
}
