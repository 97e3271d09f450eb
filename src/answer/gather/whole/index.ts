import type { Plan } from "../../../api/plan.ts";
import type { Entry } from "../../../store/finding/catalog.ts";
import { isRestrictive } from "../../../store/finding/filter.ts";
import { languageOf } from "../../../text/terms.ts";
import type { Asking } from "../../asking.ts";
import { spellPeriod } from "../../calendar.ts";
import { joinNeighbours, readDescribed, type SourcePassage, withoutRepeats } from "../../passages/index.ts";
import { frameOf, mostTokensInStages, totalTokens } from "../../prompt/window.ts";
import { describePlace, describeScope, entriesIn, hasPlace, isNarrowed, listNames } from "../../scope.ts";
import { gatherBest } from "../best.ts";
import { mentioning } from "../dates.ts";
import { documentsMeant, type Meant } from "../documents.ts";
import { type Evidence, lack, NOTHING, reaches, strongest, withRemarks } from "../evidence.ts";
import type { LookUp } from "../look-up.ts";
import { clip, type Part, partOf } from "./places.ts";

/** About 300 pages. Of a longer text, chunks are taken at even steps. */
const MOST_CHARACTERS = 1_000_000;
/** So many documents are looked through for a page or a section. */
const MOST_OUTLINES = 10;
const KEPT_FROM_SEARCH = 3;

/** All of a plan's scope, in reading order. */
export async function gatherWhole(asking: Asking, plan: Plan, lookUp: LookUp): Promise<Evidence> {
  const { scope } = plan;
  const { entries, warning } = hasPlace(scope)
    ? await holdersOfPlace(asking, plan, lookUp)
    : await documentsMeant(asking, plan);
  const parts = (await Promise.all(entries.map((entry) => partOf(asking, entry, scope)))).filter(
    ({ chunkIds }) => chunkIds.length > 0,
  );
  if (parts.length === 0) return widen(asking, plan, lookUp, entries);

  const read = parts.map(({ entry }) => entry);
  const warnings = warning ? [warning] : [];
  if (hasPlace(scope) && !scope.documents && read.length > 1)
    warnings.push(`Several documents have ${describePlace(scope)}: ${listNames(read)}. Name or select one.`);
  return withRemarks(await readParts(asking, plan, lookUp, parts), { warnings });
}

/** With no document named, the place is that of the one discussed, or else of those that best meet the question. */
async function holdersOfPlace(asking: Asking, plan: Plan, lookUp: LookUp): Promise<Meant> {
  const { pages, section: _, ...named } = plan.scope;
  const hasPages = (entry: Entry): boolean => !pages || (entry.pages ?? 0) >= Math.abs(pages.from);
  const entries = await entriesIn(asking, named, isNarrowed(named) ? undefined : 100 * MOST_OUTLINES);
  if (
    entries.length === 1 ||
    (entries.length <= MOST_OUTLINES && (isNarrowed(named) || isRestrictive(asking.request.filter)))
  )
    return { entries };

  const found = await lookUp(plan.queries);
  const discussed = plan.topic.length === 0 ? asking.history.cited : [];
  const likely = [...new Set([...discussed, ...found.passages].map(({ documentId }) => documentId))];
  const ranked = await entriesIn(asking, { ...named, documents: likely.map((id) => ({ id, path: "" })) });
  ranked.sort((a, b) => likely.indexOf(a.id) - likely.indexOf(b.id));
  // "What is Article 5 of the treaty?" may be about a document that has no articles, so only the likeliest is tried.
  if (plan.topic.length > 0 || discussed.length > 0) return { entries: ranked.slice(0, 1) };
  return { entries: (pages ? entries : ranked).filter(hasPages).slice(0, MOST_OUTLINES) };
}

/** A scope that holds nothing gives way to a search, unless the question has nothing else to search for. */
async function widen(asking: Asking, plan: Plan, lookUp: LookUp, entries: Entry[]): Promise<Evidence> {
  const { pages, section: _, ...named } = plan.scope;
  if (!isNarrowed(plan.scope)) return gatherBest(asking, plan, lookUp);
  if (named.dated && entries.length === 0) {
    const reason = `No document is dated ${spellPeriod(named.dated)}.`;
    const passages = await mentioning(named.dated, lookUp);
    const found = await lookUp(plan.queries);
    if (passages.length > 0)
      return { ...found, passages, strength: "strong", notes: [`${reason} These passages mention it.`] };
    const isWritten = /\d{4}/.test(asking.request.query) && named.dated.from !== named.dated.to;
    return isWritten && reaches(found.strength, "weak") ? withRemarks(found, { warnings: [reason] }) : lack(reason);
  }
  const [only, ...others] = entries;
  const isNamed = only && others.length === 0 && (isNarrowed(named) || isRestrictive(asking.request.filter));
  const length = pages && only?.pages ? ` It has ${only.pages} in all.` : "";
  const place = describePlace(plan.scope).replace(/^the /, "");
  const reason = isNamed ? `${only.path} has no ${place}.${length}` : `No ${place} was found.`;
  if (pages && plan.topic.length === 0 && (!isNamed || length)) return lack(reason);
  const found = await gatherBest(asking, { ...plan, scope: named, exclusive: isNarrowed(named) }, lookUp);
  return isNamed || plan.topic.length === 0
    ? withRemarks(found, { warnings: [`${reason} The rest was searched.`] })
    : found;
}

async function readParts(asking: Asking, plan: Plan, lookUp: LookUp, parts: Part[]): Promise<Evidence> {
  const { services, model, request } = asking;
  const allIds = parts.flatMap(({ chunkIds }) => chunkIds);
  const characters = parts.reduce(
    (sum, { entry, chunkIds }) => sum + (entry.characters * chunkIds.length) / entry.chunks,
    0,
  );
  let chunks = clip(await readDescribed(asking, evenly(allIds, MOST_CHARACTERS / characters)), parts);
  const isComplete = characters <= MOST_CHARACTERS;
  const all = isComplete ? chunks.length : allIds.length;
  const name = nameOf(plan, parts);
  const notes = [`Read ${name}.`];

  const fits = !model || totalTokens(chunks) <= frameOf(asking, model).room;
  if (!fits && (plan.topic.length > 0 || request.summarise === false)) {
    const found = await lookUp(
      plan.queries,
      parts.map(({ entry }) => entry),
    );
    const ranked = found.passages.flatMap(({ chunkId }) => chunks.filter((chunk) => chunk.chunkId === chunkId));
    const strength = strongest(found.strength, "weak");
    return { ...found, strength, passages: withoutRepeats([...ranked, ...chunks]), notes: [`Searched only ${name}.`] };
  }
  if (model) chunks = evenly(chunks, mostTokensInStages(asking, model) / totalTokens(chunks));
  const joined = await joinNeighbours(services.db, withoutRepeats([...chunks, ...(await besides(plan, lookUp))]));
  const passages = evenly(joined, (request.k ?? joined.length) / joined.length).slice(0, request.k);
  const read = Math.round((chunks.length * passages.length) / joined.length);
  // The model may have misread the question, and a topic needn't be in the place named.
  const strength = plan.by === "model" || plan.topic.length > 0 ? "weak" : "strong";
  return { ...NOTHING, kind: "text", strength, passages, name, chunks: { read, all }, notes };
}

/** What a scope may have missed: another document's word on the same day, or the best match if the model chose it. */
async function besides({ by, wants, scope, queries }: Plan, lookUp: LookUp): Promise<SourcePassage[]> {
  if (by === "rules")
    return scope.dated && wants === "answer" && !scope.documents ? mentioning(scope.dated, lookUp) : [];
  const { strength, passages, query, language } = await lookUp(queries.slice(0, 1));
  return strength === "none" || languageOf(query, language) !== language ? [] : passages.slice(0, KEPT_FROM_SEARCH);
}

function nameOf({ scope }: Plan, parts: Part[]): string {
  const entries = parts.map(({ entry }) => entry);
  const [only, ...others] = entries;
  if (hasPlace(scope)) return describeScope({ ...scope, documents: entries });
  if (others.length > 0)
    return scope.documents || !isNarrowed(scope) ? `${entries.length} documents` : describeScope(scope);
  return `${only?.path}${only?.pages ? ` (${only.pages} ${only.pages === 1 ? "page" : "pages"})` : ""}`;
}

const evenly = <T>(items: T[], share: number): T[] =>
  share >= 1 ? items : items.filter((_, at) => Math.floor(at * share) > Math.floor((at - 1) * share));
