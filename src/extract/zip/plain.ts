import { membersOf } from "../container/members.ts";
import type { Zip } from "../container/zip.ts";
import type { ZipEntry } from "../container/zip-directory.ts";
import { decodeText } from "../encoding/decode.ts";
import { listItem, paragraph } from "../flow/contents.ts";
import { flowingSections } from "../flow/reading.ts";
import { type Extraction, type Source, UnreadableFile } from "../types.ts";

/** The upper half of code page 850, in which Windows writes Western names into a zip. The Encoding Standard lacks it. */
const DOS_LETTERS =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´-±‗¾¶§÷¸°¨·¹³²■ ";

/** An archive that is no document itself. Its text lists its files, which are read as documents of their own. */
export async function extractPlainZip(source: Source, zip: Zip, encoding: string | undefined): Promise<Extraction> {
  const entries = zip.entries.filter(({ name }) => !/[/\\]$/.test(name));
  const names = await namesOf(entries, encoding);
  const members = membersOf(() =>
    entries.map((entry) => ({
      name: names.get(entry) ?? entry.name,
      size: entry.size,
      obstacle: zip.obstacleTo(entry),
      pieces: () => zip.unpack(entry),
    })),
  );
  const { files, warnings } = await members.list();
  if (files.length === 0) {
    const remedy =
      warnings.length > 0 ? "Unpack it and upload the documents inside." : "Check that it is the right file.";
    const code = warnings.length > 0 ? "unsupported_format" : "empty_file";
    throw new UnreadableFile(code, ["This archive holds nothing that Carrel can read.", ...warnings, remedy].join(" "));
  }
  const sections = flowingSections(source, async function* () {
    yield [paragraph("Files in this archive:"), ...files.map(({ name }) => listItem(0, "-", name))];
  });
  return { info: { format: "zip", mediaType: "application/zip" }, sections, members };
}

/** For those whose names aren't in UTF-8. They are decoded together, which makes for a better guess. */
async function namesOf(entries: ZipEntry[], override: string | undefined): Promise<Map<ZipEntry, string>> {
  const others = entries.filter(
    ({ name, nameBytes }) => name.includes("\ufffd") && nameBytes.every((byte) => byte >= 0x20),
  );
  const bytes = await new Blob(others.flatMap(({ nameBytes }) => [nameBytes, "\n"])).bytes();
  const western = Array.from(bytes, (byte) => DOS_LETTERS[byte - 0x80] ?? String.fromCharCode(byte)).join("");
  // Read in this way, any other script gives runs of accents and box drawings.
  const isWestern = !override && !/\P{ASCII}{4}|[─-▓]/u.test(western);
  const names = (isWestern ? western : (await decodeText(bytes, { override })).text).split("\n");
  return new Map(others.map((entry, index) => [entry, names[index] || entry.name]));
}
