import type { Plan } from "../../api/plan.ts";
import { chunkId } from "../../chunk-id.ts";
import { fold } from "../../text/fold.ts";
import { stem } from "../../text/stem.ts";
import type { Asking } from "../asking.ts";
import { interleave, readDescribed, type SourcePassage, withoutRepeats } from "../passages/index.ts";
import { readPassage } from "../passages/reading.ts";
import type { Findings } from "./evidence.ts";
import type { LookUp } from "./look-up.ts";

/** A question of fewer words asks one thing. */
const SEVERAL_WORDS = 4;
/** The search's own best stay in front, and so many of them lead to further searches. */
const KEPT = 3;
const LEADS = 2;
const SENTENCES = 2;
const TITLES = { tried: 12, followed: 3, shortest: 5 };
/** What the passages may come to when the evidence is spread. */
const CHARACTERS = 7600;

/** The question's words that a passage lacks. */
function openWords({ topic }: Plan, passage: SourcePassage): string[] {
  const { terms, language } = readPassage(passage);
  return topic.filter((word) => !terms.has(stem(word, language)));
}

/** Whether the best passage leaves some of a longer question open. */
export const isSpread = (plan: Plan, { passages: [best], strength }: Findings): boolean =>
  plan.topic.length >= SEVERAL_WORDS && strength !== "none" && best !== undefined && openWords(plan, best).length > 0;

/**
 * A question may reach its answer through another document: it describes a film, and asks about its director. So the
 * documents that the best passages name are read, and their names are searched for with the rest of the question.
 */
export async function searchOnward(asking: Asking, plan: Plan, found: Findings, lookUp: LookUp): Promise<Findings> {
  const from = async (lead: SourcePassage): Promise<SourcePassage[]> => {
    const [named, { passages }] = await Promise.all([
      namedIn(asking, lead),
      lookUp([{ text: onwardQuery(plan, found, lead), from: "conversation", weight: 1 }]),
    ]);
    const others = passages.filter(({ documentId }) => documentId !== lead.documentId);
    const placeOf = (passage: SourcePassage): number =>
      [...others, ...found.passages, passage].findIndex(({ documentId }) => documentId === passage.documentId);
    return interleave([named.sort((a, b) => placeOf(a) - placeOf(b)).slice(0, TITLES.followed), others]);
  };
  const leads = found.passages.slice(0, LEADS);
  const onward = await Promise.all(leads.map(from));
  // What the first step has found may itself be only a link.
  const link = onward[0]?.find((passage) => !leads.some(({ documentId }) => documentId === passage.documentId));
  if (link) onward.push((await from(link)).slice(0, TITLES.followed));

  const [kept, rest] = [found.passages.slice(0, KEPT), found.passages.slice(KEPT)];
  const isNew = ({ chunkId }: SourcePassage): boolean => !kept.some((other) => other.chunkId === chunkId);
  const passages = withoutRepeats([...kept, ...interleave([...onward.map((list) => list.filter(isNew)), rest])]);
  let left = CHARACTERS;
  const wanted = passages.filter(({ text }) => {
    left -= text.length;
    return left >= 0;
  }).length;
  return { ...found, passages, wanted };
}

/** The openings of the documents whose titles or file names a passage has. */
async function namedIn(asking: Asking, lead: SourcePassage): Promise<SourcePassage[]> {
  const hits = await asking.services
    .keywords(asking.collection.id ?? 0)
    .labelled({ question: lead.text, k: TITLES.tried });
  const openings = await readDescribed(
    asking,
    hits.map(({ revision }) => chunkId(revision, 0)),
  );
  const text = fold(lead.text);
  return openings.filter(({ documentId, title }) => {
    // Without an ending, or what tells it from its namesakes.
    const name = fold(title).replace(/\.\w{1,5}$| \([^()]*\)$/, "");
    return documentId !== lead.documentId && name.length >= TITLES.shortest && text.includes(name);
  });
}

function onwardQuery(plan: Plan, { words }: Findings, lead: SourcePassage): string {
  const { sentences, language } = readPassage(lead);
  const worth = (held: Set<string>): number =>
    words.reduce((sum, { word, weight }) => sum + (held.has(stem(word, language)) ? weight : 0), 0);
  const closest = sentences.toSorted((a, b) => worth(b.terms) - worth(a.terms)).slice(0, SENTENCES);
  const names = closest.flatMap(({ text }) => text.match(/\p{Lu}[\p{L}\p{N}'’-]*|\d[\d-]{3,}/gu) ?? []);
  const fresh = names.filter((name) => !plan.topic.includes(fold(name)));
  return [...openWords(plan, lead), ...new Set(fresh)].join(" ") || plan.topic.join(" ");
}
