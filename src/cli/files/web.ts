import { isUtf8 } from "node:buffer";
import { unescape as unescaped } from "node:querystring";
import { MIMEType } from "node:util";
import { MAX_FILE_BYTES } from "../../api/documents.ts";
import { extensionOf } from "../../text/file-kinds.ts";
import { documentPath } from "./names.ts";
import { tooLarge } from "./read.ts";
import type { Content } from "./upload.ts";

const TIMEOUT_SECONDS = 120;

/** The formats that are told apart by name. The first extension is added to a name that has none of them. */
const EXTENSIONS: Record<string, string[]> = {
  "text/html": [".html", ".htm", ".xhtml"],
  "text/markdown": [".md", ".markdown"],
  "text/csv": [".csv"],
  "application/json": [".json"],
  "application/pdf": [".pdf"],
};

export const isWebAddress = (text: string): boolean => /^https?:\/\//i.test(text);

/** Downloads a document, whose path is its address without the scheme. None of Carrel's credentials go along. */
export async function download(address: string, prefix = ""): Promise<Content> {
  const url = URL.parse(address);
  if (!url) throw new Error("it isn't a valid address");
  url.hash = "";
  const login = url.username && `${unescaped(url.username)}:${unescaped(url.password)}`;
  url.username = url.password = "";
  const response = await fetch(url, {
    headers: {
      "User-Agent": "Carrel",
      ...(login && { Authorization: `Basic ${Buffer.from(login).toString("base64")}` }),
    },
    signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
  });
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`the site answered ${response.status} ${response.statusText}`.trim());
  }
  const bytes = await readBody(response);
  const type = mediaType(response);
  const charset = type?.params.get("charset");
  const fields: Content["fields"] = { metadata: { url: url.href } };
  // Sites often mislabel UTF-8, and other text is hardly ever valid UTF-8 by chance.
  if (charset && !isUtf8(bytes) && isLegacyEncoding(charset)) fields.encoding = charset;
  return { path: documentPath(prefix, nameOf(url, type?.essence)), bytes, fields };
}

/** An address as it may be shown: without a login. */
export const withoutLogin = (address: string): string => address.replace(/\/\/[^/]*@/, "//");

async function readBody({ body }: Response): Promise<Buffer<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of body ?? []) {
    length += piece.length;
    if (length > MAX_FILE_BYTES) throw tooLarge();
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

function nameOf({ host, pathname, search }: URL, type = ""): string {
  const name = host + unescaped(pathname.replace(/\/$/, "/index")) + search;
  const extensions = EXTENSIONS[type];
  return !extensions || extensions.includes(extensionOf(name)) ? name : name + extensions[0];
}

function mediaType({ headers }: Response): MIMEType | undefined {
  try {
    return new MIMEType(headers.get("Content-Type") ?? "");
  } catch {
    return undefined;
  }
}

function isLegacyEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== "utf-8";
  } catch {
    return false;
  }
}
