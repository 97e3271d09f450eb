import { analyse } from "chardet";

interface Candidate {
  encoding: string;
  /** Other names under which chardet reports the same text. */
  aliases?: string[];
  /** For a one-byte encoding: the letters beyond ASCII of each language written in it. */
  alphabets?: string[];
  /** For a two-byte encoding: its punctuation, kana and everyday characters, as a pattern over bytes. */
  everyday?: RegExp;
}

/** In order of how often they are met, which settles ties. */
const CANDIDATES: Candidate[] = [
  {
    encoding: "windows-1252",
    aliases: ["iso-8859-1"],
    alphabets: ["àâçéèêëîïôùûüœ", "äöüßé", "áéíóúñüªº", "áàâãçéêíóôõúªº", "àèéìòóùíïúç", "åäöæøé"],
  },
  { encoding: "windows-1251", alphabets: ["а-яё", "а-щьюяєіїґ", "а-шђјљњћџѓѕќ"] },
  { encoding: "shift_jis", everyday: /^[\x81-\x83\x88-\x98]/ },
  { encoding: "gb18030", everyday: /^[\xa1-\xa3\xa8\xb0-\xd7][\xa1-\xfe]/ },
  { encoding: "euc-kr", everyday: /^[\xa1\xb0-\xc8][\xa1-\xfe]/ },
  { encoding: "big5", everyday: /^[\xa1\xa4-\xc6]/ },
  { encoding: "euc-jp", everyday: /^[\xa1\xa4\xa5\xb0-\xcf][\xa1-\xfe]/ },
  {
    encoding: "windows-1250",
    aliases: ["iso-8859-2"],
    alphabets: ["ąćęłńóśźż", "áčďéěíňóřšťúůýžľôä", "áéíóöőúüű", "ăâîşţ", "čćđšž"],
  },
  { encoding: "windows-1254", aliases: ["iso-8859-9"], alphabets: ["çğıİöşüâ"] },
  { encoding: "windows-1253", aliases: ["iso-8859-7"], alphabets: ["ά-ώΐ"] },
  { encoding: "windows-1255", aliases: ["iso-8859-8"], alphabets: ["א-ת"] },
  { encoding: "windows-1256", alphabets: ["ء-ْ،؛؟پچژگک"] },
  { encoding: "koi8-r", alphabets: ["а-яё"] },
  { encoding: "ibm866", alphabets: ["а-яё"] },
  { encoding: "macintosh", alphabets: ["àâçéèêëîïôùûüœ", "äöüßé", "áéíóúñü"] },
];

const SIGNS = "\u00a0€£¥§©®™°±µ²³¼½¾×·•…–—‘’‚“”„«»¡¿№";
/**
 * What wrong decodings are full of: a capital or a sign inside a word, mixed scripts, a run of accented letters,
 * or a Cyrillic, Hebrew or Greek letter where it can't stand.
 */
const MISSPELT = new RegExp(
  [
    String.raw`(?<=\p{Ll})(?![A-Z])\p{Lu}`,
    String.raw`(?<=\p{L})[€£¥§©±²³¼½¾•‚„¡¿№](?=\p{L})`,
    String.raw`(?<=[a-zA-Z])[\u0370-\u06ff]|[\u0370-\u06ff](?=[a-zA-Z])`,
    "(?<=[À-ž]{2})[À-ž]",
    "(?<![б-джзк-нп-тф-щБ-ДЖЗК-НП-ТФ-Щ])[ъыь]|(?<=[б-джзк-нп-тф-щ])й",
    String.raw`[ךםןףץς](?=\p{L})`,
  ].join("|"),
  "gu",
);
/** How much chardet's full confidence counts, beside the share of characters that look wrong. */
const STATISTICS_WEIGHT = 0.15;
const ORDER_WEIGHT = 0.005;

/**
 * The likeliest encoding of bytes that aren't Unicode. chardet's statistics need paragraphs of prose, so on a short
 * note or a table of names the deciding evidence is which decoding has the fewest characters out of place.
 */
export function guessLegacyEncoding(sample: Uint8Array): string {
  const matches = analyse(sample);
  let best = { encoding: "windows-1252", cost: Number.POSITIVE_INFINITY };
  for (const [order, { encoding, aliases = [], alphabets = [], everyday }] of CANDIDATES.entries()) {
    const text = new TextDecoder(encoding).decode(sample);
    const oddity = everyday ? twoByteOddity(sample, text, everyday) : oneByteOddity(text, alphabets);
    const confidence = matches.find(({ name }) => [encoding, ...aliases].includes(name.toLowerCase()))?.confidence ?? 0;
    const cost = oddity - (confidence / 100) * STATISTICS_WEIGHT + order * ORDER_WEIGHT;
    if (cost < best.cost) best = { encoding, cost };
  }
  return best.encoding;
}

function oneByteOddity(text: string, alphabets: string[]): number {
  const beyondAscii = text.replace(/\p{ASCII}/gu, "");
  const outside = (letters: string): number => count(beyondAscii, new RegExp(`[^${letters}${SIGNS}]`, "giu"));
  // Names in a list come from many languages, so a letter of a neighbouring one is only a little odd.
  const strangers = Math.min(...alphabets.map(outside)) * 0.2 + outside(alphabets.join("")) * 0.8;
  const capitals = count(beyondAscii, /\p{Lu}/gu) * 0.1;
  return (strangers + capitals + count(text, MISSPELT)) / beyondAscii.length;
}

function twoByteOddity(bytes: Uint8Array, text: string, everyday: RegExp): number {
  let pairs = 0;
  let rare = 0;
  for (let at = 0; at < bytes.length; at++) {
    if ((bytes[at] ?? 0) < 0x80) continue;
    pairs++;
    if (!everyday.test(String.fromCharCode(bytes[at] ?? 0, bytes[++at] ?? 0))) rare++;
  }
  const invalid = count(text, /[\ufffd\p{Co}]/gu);
  // An accent and the letter after it can pass for one character, but that leaves it alone among Latin letters.
  const lone = count(text, /(?<=[a-zA-Z])\P{ASCII}(?!\P{ASCII})|(?<!\P{ASCII})\P{ASCII}(?=[a-z])/gu);
  return (rare * 0.6 + invalid * 2 + lone) / pairs;
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}
