import { decompressRTF } from "@kenjiuno/decompressrtf";
import msgreader, { type FieldsData } from "@kenjiuno/msgreader";
import type { CompoundFile } from "../container/compound-file.ts";
import { damaged } from "../container/faults.ts";
import { membersOf, type Packed } from "../container/members.ts";
import { readPieces, readWhole } from "../container/pieces.ts";
import { chooseEncoding } from "../encoding/choose.ts";
import { encodingOfCodePage } from "../encoding/code-pages.ts";
import { decodeText } from "../encoding/decode.ts";
import { heading, paragraph } from "../flow/contents.ts";
import type { Findings } from "../flow/findings.ts";
import { properties } from "../flow/properties.ts";
import { flowingSections } from "../flow/reading.ts";
import type { Content } from "../sections.ts";
import { sourceOf } from "../source.ts";
import type { Extraction, ExtractOptions, Source } from "../types.ts";
import { bodyContents, ENCRYPTED, fieldLines } from "./contents.ts";

/** Bundlers differ on what the default of a CommonJS module is. */
const MsgReader = "default" in msgreader ? (msgreader.default as typeof msgreader) : msgreader;
const NARROW_TEXT = /^__substg1\.0_....001e$/;
const MOST_MEGABYTES = 40;
/** It is unpacked into an array of numbers. */
const LARGEST_PACKED_RTF = 1024 * 1024;

/** An Outlook message, or an appointment, contact or note that was saved as one. */
export async function extractOutlook(source: Source, file: CompoundFile, options: ExtractOptions): Promise<Extraction> {
  const bytes = await readWhole(source, "an Outlook message", MOST_MEGABYTES);
  let { reader, fields } = parse(bytes);
  let warnings: string[] = [];
  if (file.paths.some((path) => NARROW_TEXT.test(path))) {
    // Outlook before 2003 stored text in a code page. Read with none, each character is a byte.
    const names = fields.recipients?.map(({ name }) => name) ?? [];
    const text = [fields.subject, fields.senderName, ...names, fields.body].join("\n");
    const declared = encodingOfCodePage(fields.messageCodepage) ?? ansiOf(fields.internetCodepage);
    const sample = sourceOf(
      "",
      Uint8Array.from(text, (letter) => letter.charCodeAt(0)),
    );
    const choice = await chooseEncoding(sample, { override: options.encoding, declared });
    ({ reader, fields } = parse(bytes, choice.encoding));
    warnings = choice.warnings;
  }
  const sent =
    /^Date: *(.+)/im.exec(fields.headers ?? "")?.[1] ?? fields.clientSubmitTime ?? fields.messageDeliveryTime;
  const date = new Date(sent ?? Number.NaN).toJSON() ?? undefined;
  const body = await bodyOf(fields);
  async function* read(findings: Findings): AsyncGenerator<Content[]> {
    yield [heading(1, fields.subject ?? ""), paragraph(fieldLines(headersOf(fields, sent)))];
    if (/^IPM\.Note\.SMIME$/i.test(fields.messageClass ?? "")) findings.warnings.add(ENCRYPTED);
    yield await readBody(body, findings);
  }
  const attached = (fields.attachments ?? [])
    .filter((each) => isAttachment(each, body.html))
    .map((attachment): Packed => {
      const { fileName, fileNameShort, name, innerMsgContent, contentLength } = attachment;
      const stated = (innerMsgContent ? `${name || "message"}.msg` : fileName || fileNameShort || name) || "attachment";
      return {
        name: stated.replace(/^\.+|[/\\]/g, "_"),
        // A message within the message has no size until it is written out.
        size: innerMsgContent ? 1 : (contentLength ?? 0),
        pieces: () => readPieces(sourceOf("", reader.getAttachment(attachment).content)),
      };
    });
  return {
    info: {
      format: "msg",
      mediaType: "application/vnd.ms-outlook",
      warnings,
      ...properties({ title: fields.subject, author: fields.senderName || fields.senderEmail, date }),
    },
    sections: flowingSections(source, read),
    members: attached.length > 0 ? membersOf(() => attached) : undefined,
  };
}

function parse(
  bytes: Uint8Array,
  ansiEncoding?: string,
): { reader: InstanceType<typeof MsgReader>; fields: FieldsData } {
  try {
    const reader = new MsgReader(bytes.buffer as ArrayBuffer);
    reader.parserConfig = { ansiEncoding };
    const fields = reader.getFileData();
    if (fields.error) throw new Error(fields.error);
    return { reader, fields };
  } catch (error) {
    throw damaged("the message is malformed", error);
  }
}

/** Not a picture of the body, nor an object pasted into it, which is stored as if it were a message. */
function isAttachment(attachment: FieldsData, html = ""): boolean {
  const { attachmentHidden, pidContentId, fileName, innerMsgContentFields: inner } = attachment;
  if (inner) return inner.messageClass !== undefined || inner.subject !== undefined;
  const isShown = [`cid:${pidContentId}`, `src="${fileName}"`].some((reference) => html.includes(reference));
  return !isShown && !(attachmentHidden && pidContentId);
}

/** The charset in which a message was sent tells its code page only if it is one. */
const ansiOf = (page = 0): string | undefined => (page < 1260 ? encodingOfCodePage(page) : undefined);

function headersOf(fields: FieldsData, date: string | undefined): Record<string, string | undefined> {
  const to = (kind: string): string | undefined =>
    fields.recipients
      ?.filter(({ recipType = "to" }) => recipType === kind)
      .map(({ name, smtpAddress, email }) => address(name, smtpAddress ?? email))
      .join(", ");
  return {
    From: address(fields.senderName, fields.senderSmtpAddress ?? fields.senderEmail),
    To: to("to"),
    Cc: to("cc"),
    Date: date,
    Start: fields.apptStartWhole,
    End: fields.apptEndWhole,
    Location: fields.apptLocation,
    Company: fields.companyName,
    Email: fields.email1EmailAddress,
    Phone: [fields.businessTelephoneNumber, fields.mobileTelephoneNumber, fields.homeTelephoneNumber]
      .filter(Boolean)
      .join(", "),
    Address: fields.postalAddress ?? fields.workAddress,
  };
}

/** Exchange's own addresses, such as `/O=FIRM/OU=…`, say nothing to a reader. */
function address(name = "", email = ""): string {
  if (!email.includes("@")) return name;
  return name && !name.includes(email) ? `${name} <${email}>` : email;
}

interface Body {
  text: string | undefined;
  html: string | undefined;
  rtf?: Uint8Array | undefined;
}

async function bodyOf({
  body: text,
  bodyHtml,
  html: stored,
  compressedRtf,
  internetCodepage,
}: FieldsData): Promise<Body> {
  const declared = encodingOfCodePage(internetCodepage);
  const html = bodyHtml ?? (stored && (await decodeText(stored, { declared })).text);
  const rtf = !html && compressedRtf && compressedRtf.length < LARGEST_PACKED_RTF && unpackRtf(compressedRtf);
  if (!rtf) return { text, html };
  return { text, rtf, html: (await import("../legacy/rtf.ts")).htmlInRtf(rtf) };
}

async function readBody({ text, html, rtf }: Body, findings: Findings): Promise<Content[]> {
  const rich = rtf && !html && (await import("../legacy/rtf.ts")).readRtf(rtf, findings);
  if (rich && (!text?.trim() || rich.some(({ kind }) => kind === "row"))) return rich;
  return bodyContents({ text, html }, findings);
}

function unpackRtf(packed: Uint8Array): Uint8Array | undefined {
  try {
    return Uint8Array.from(decompressRTF(Array.from(packed)));
  } catch {
    return undefined;
  }
}
