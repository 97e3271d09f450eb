import type { CompoundFile } from "../container/compound-file.ts";
import { encodingOfCodePage } from "../encoding/code-pages.ts";
import { decodeText } from "../encoding/decode.ts";
import { type Properties, properties } from "../flow/properties.ts";

const IDS = { codePage: 1, title: 2, author: 4, created: 12 };
const WIDE_STRING = 0x1f;
const MS_FROM_1601_TO_1970 = 11_644_473_600_000;

/** The title, author and date of an old Office file (MS-OLEPS), or nothing if they are missing or broken. */
export async function summaryOf(file: CompoundFile): Promise<Properties> {
  return readSummary(await file.read("\x05SummaryInformation")).catch(() => ({}));
}

async function readSummary(stream: DataView): Promise<Properties> {
  const number = (at: number): number => stream.getUint32(at, true);
  const set = number(44);
  const places = new Map<number, number>();
  for (let index = 1; index <= number(set + 4); index++) {
    places.set(number(set + 8 * index), set + number(set + 8 * index + 4));
  }
  const [codePage, title, author, created] = Object.values(IDS).map((id) => places.get(id));
  const text = async (at: number | undefined): Promise<string | undefined> => {
    if (!at) return undefined;
    const isWide = number(at) === WIDE_STRING;
    const bytes = new Uint8Array(stream.buffer, at + 8, number(at + 4) * (isWide ? 2 : 1));
    const encoding = isWide ? "utf-16le" : encodingOfCodePage(codePage && stream.getUint16(codePage + 4, true));
    return encoding ? new TextDecoder(encoding).decode(bytes) : (await decodeText(bytes)).text;
  };
  const time = created && Number(stream.getBigUint64(created + 4, true) / 10_000n) - MS_FROM_1601_TO_1970;
  const date = time && time > 0 ? new Date(time).toISOString() : undefined;
  return properties({ title: await text(title), author: await text(author), date });
}
