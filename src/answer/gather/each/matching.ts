import type { Plan } from "../../../api/plan.ts";
import { inverseFrequency } from "../../../keywords/bm25.ts";
import { countEntries, type Entry, listEntries, type Selection } from "../../../store/finding/catalog.ts";
import type { Asking } from "../../asking.ts";
import { localDate, periodOf } from "../../calendar.ts";
import { selectionOf } from "../../scope.ts";

export interface Matching {
  /** The terms that every one of the documents has, and those that had to be given up. */
  required: string[];
  unused: string[];
  count: number;
  /** At most as many as were asked for: the newest, unless the plan wants the earliest. */
  entries: Entry[];
}

/** The documents in scope that have a plan's terms. Nearness of meaning is no match, since everything is somewhat near. */
export async function findMatching(asking: Asking, plan: Plan, limit: number): Promise<Matching> {
  const { services, collection, timeZone } = asking;
  const selection = selectionOf(asking, plan.scope);
  const { required, revisions } =
    plan.scope.documents || plan.topic.length === 0
      ? { required: plan.topic, revisions: undefined }
      : chooseTerms(plan, await services.keywords(collection.id ?? 0).holders(plan.topic));
  const matching: Selection = { ...selection, revisions };
  const [listed, count] = await Promise.all([
    listEntries(services.db, matching, limit, plan.wants === "earliest" ? "oldest" : "newest"),
    countEntries(services.db, matching),
  ]);
  const { periods } = plan.scope;
  const isOfPeriod = ({ date }: Entry): boolean => {
    const { from: day } = periodOf(localDate(date ?? "0000", timeZone));
    return !periods || periods.some(({ from, to }) => from <= day && day <= to);
  };
  const entries = listed.filter(isOfPeriod);
  const unused = plan.topic.filter((word) => !required.includes(word));
  return { required, unused, count: count - (listed.length - entries.length), entries };
}

/**
 * All the terms, if several documents have them all. A question also has words of the asker's own, so otherwise the set of
 * terms is taken that is most telling and yet is shared most widely.
 */
function chooseTerms(
  { topic, wants }: Plan,
  { byWord, chunks }: { byWord: number[][]; chunks: number },
): { required: string[]; revisions: number[] } {
  const masks = new Map<number, number>();
  for (const [word, revisions] of byWord.entries())
    for (const revision of revisions) masks.set(revision, (masks.get(revision) ?? 0) | (1 << word));
  const groups = [...Map.groupBy(masks, ([, mask]) => mask)];
  const holdersOf = (wanted: number): number[] =>
    groups
      .filter(([mask]) => (mask & wanted) === wanted)
      .flatMap(([, members]) => members.map(([revision]) => revision));
  const countOf = (wanted: number): number =>
    groups.reduce((sum, [mask, { length }]) => sum + ((mask & wanted) === wanted ? length : 0), 0);
  const termsOf = (mask: number): string[] => topic.filter((_, word) => mask & (1 << word));
  const worth = (mask: number): number =>
    byWord.reduce((sum, { length }, word) => sum + (mask & (1 << word) ? inverseFrequency(length, chunks) : 0), 0) *
    Math.log(countOf(mask));

  const all = (1 << topic.length) - 1;
  const isOfOne = countOf(all) === 1 && wants !== "list" && wants !== "count";
  const [best = all] = groups.map(([mask]) => mask).sort((a, b) => worth(b) - worth(a));
  const chosen = countOf(all) > 1 || isOfOne || wants === "mentions" ? all : best;
  return { required: termsOf(chosen), revisions: holdersOf(chosen) };
}
