import type { Entry } from "../../../store/finding/catalog.ts";
import { stem } from "../../../text/stem.ts";
import { languageOf, terms } from "../../../text/terms.ts";
import type { SourcePassage } from "../../passages/index.ts";

/** A matching document, with its opening and the passages that have most of the question's words, in reading order. */
export interface Member {
  entry: Entry;
  passages: SourcePassage[];
}

/** A document says what it is within so many characters. */
export const HEAD = 120;
/** The share of their opening words that two documents made from one template have in common. */
const ALIKE = 0.4;
/** The share of some documents that must be of one kind for all to count as a series. */
const MOST = 0.6;

function termsOf(text: string, { passages }: Member): Set<string> {
  return new Set(terms(text.replace(/[\d/_-]+/g, " "), languageOf(passages[0]?.text ?? "")));
}

/** The words that say what a document is: those of its path, title and labels, and its first few. */
export function headOf(member: Member, length = HEAD): Set<string> {
  const {
    entry,
    passages: [first],
  } = member;
  const labels = first?.labels.map(({ value }) => value) ?? [];
  return termsOf([entry.path, entry.title, ...labels, first?.text.slice(0, length)].join(" "), member);
}

/** Those that are what the terms name, and don't merely mention it: the bills, and not the lease that speaks of bills. */
export function namedBy(required: string[], members: Member[]): Member[] {
  const hits = members.map((member) => {
    const [head, language] = [headOf(member), languageOf(member.passages[0]?.text ?? "")];
    return required.filter((word) => head.has(stem(word, language))).length;
  });
  const usual = hits.filter(Boolean).sort((a, b) => a - b);
  const least = usual[Math.floor(usual.length / 2)] ?? 1;
  return members.filter((_, at) => (hits[at] ?? 0) >= Math.max(1, least - 1));
}

/** Whether documents are of one kind: most share a folder, or a template. */
export function isSeries(members: Member[]): boolean {
  if (members.length < 2) return false;
  const enough = Math.max(2, members.length * MOST);
  const folders = Map.groupBy(members, ({ entry }) => entry.path.replace(/^\/+|\/?[^/]*$|\/?\b\d+\b/g, ""));
  if ([...folders].some(([folder, own]) => folder && own.length >= enough)) return true;
  const openings = members.map((member) => termsOf(member.passages[0]?.text ?? "", member));
  const isAlike = (a: Set<string>, b: Set<string>): boolean => a.intersection(b).size >= ALIKE * a.union(b).size;
  // If most are alike, one of any few is among them.
  return openings.slice(0, 8).some((one) => openings.filter((other) => isAlike(one, other)).length >= enough);
}
