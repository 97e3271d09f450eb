import { z } from "zod";
import type { Plan, Query, Scope } from "../../api/plan.ts";
import type { ChatModel, Message } from "../../models/types.ts";
import type { Entry } from "../../store/finding/catalog.ts";
import { isPlaceholder } from "../../tables/columns.ts";
import { readJsonReply } from "../../text/json-reply.ts";
import type { Asking } from "../asking.ts";
import { type Findings, reaches } from "../gather/evidence.ts";
import { defuse, fence, todayLine } from "../prompt/messages.ts";
import { cutToTokens, fitHistory } from "../prompt/window.ts";
import { entriesIn, hasPlace, isNarrowed, scopeOf, withoutPlace } from "../scope.ts";
import { Wording } from "../words/wording.ts";
import { labelledBy } from "./candidates.ts";
import { readConditions } from "./conditions.ts";
import { partialName, wholeNames } from "./names.ts";

const BUDGET = { seconds: 5, usualTokens: 50 };
const MOST_TOKENS = { reply: 200, history: 400, question: 500 };
const MOST_QUERIES = 3;
const MOST_TERMS = 6;
const LONGEST_QUERY = 300;
const PATHS_SHOWN = 6;

// The schema only bounds the reply. A model never sees it, so every field and choice is named here.
const INSTRUCTIONS = `You plan a search of the user's documents. Do not answer the message. Reply in JSON:
queries: one to three searches that need no conversation to be understood, one for each part of the message, in the \
documents' language and in words that a document would use.
read: "passages" to look something up, "whole" to summarise or work on whole documents, "list" or "count" if asked which or \
how many documents there are, "nothing" for small talk.
If the message ranges over many documents of one kind, such as bills, also give: each (what is wanted of them: "list", "sum", \
"mean", "greatest", "least", "latest", "earliest" or "compare") and terms (one to three words that all of them have).
Only if the message itself limits the search, also give: documents (their names), page, section, tag, or from and to \
(YYYY-MM-DD, for documents of that date). Leave out the other fields.`;

const Written = z.object({
  queries: z.array(z.string()),
  read: z.enum(["passages", "whole", "list", "count", "nothing"]),
  each: z.enum(["list", "sum", "mean", "greatest", "least", "latest", "earliest", "compare"]).optional(),
  terms: z.array(z.string()).optional(),
  documents: z.array(z.string()).optional(),
  page: z.int().optional(),
  section: z.string().optional(),
  tag: z.string().optional(),
  from: z.string().optional(),
  to: z.string().optional(),
});

/** Models write "none" or "N/A" in a field that they were to leave out. */
const isMeant = (text: string): boolean => !isPlaceholder(text.trim());

/** A field that is wrong is dropped by itself. */
const Read = z.object({
  queries: Written.shape.queries.catch([]),
  read: Written.shape.read.catch("passages"),
  each: Written.shape.each.catch(undefined),
  terms: z.array(z.string().max(100)).max(5).catch([]),
  documents: z
    .array(z.string().max(LONGEST_QUERY))
    .max(10)
    .catch([])
    .transform((names) => names.filter(isMeant)),
  page: z.int().min(1).optional().catch(undefined),
  section: z.string().trim().max(100).refine(isMeant).optional().catch(undefined),
  tag: z.string().max(100).refine(isMeant).catch(""),
  from: z.iso.date().optional().catch(undefined),
  to: z.iso.date().optional().catch(undefined),
});
type Read = z.infer<typeof Read>;

/** The plan with what the model makes of the question, or null if its reply is unusable, late or adds nothing. */
export async function planByModel(asking: Asking, model: ChatModel, plan: Plan, found: Findings): Promise<Plan | null> {
  const messages = promptFor(asking, model, found);
  const format = z.toJSONSchema(Written);
  const request = { model, messages, format, maxTokens: MOST_TOKENS.reply, signal: asking.signal };
  const written = readJsonReply(Read, await asking.services.models.assist(request, BUDGET));
  if (!written) return null;

  const queries = newQueries(plan, written);
  const scope = isNarrowed(plan.scope) ? {} : await knownScope(asking, written);
  const searching: Plan = { ...plan, by: "model", queries: [...plan.queries, ...queries] };
  const topic = Wording.of(written.terms.join(" ")).topic().slice(0, MOST_TERMS);
  // "List" is the first choice, and so what a model fills in for a request that names its documents and needs none.
  const isOfNamed = written.each === "list" && written.read === "whole" && scope.documents !== undefined;
  if (written.each && topic.length > 0 && !isOfNamed) {
    const { dated, labels } = { ...plan.scope, ...scope };
    return { ...searching, read: "each", wants: written.each, topic, scope: { dated, labels }, exclusive: true };
  }
  const otherwise = insteadOfSearching(asking, written, scope, found);
  if (otherwise) return { ...searching, topic: [], exclusive: true, ...otherwise };
  if (isNarrowed(scope)) return { ...searching, scope: withoutPlace(scope), exclusive: false };
  return queries.length > 0 ? searching : null;
}

/** Passing over what the search found could lose the answer, so the model's word alone is not enough for it. */
function insteadOfSearching({ request }: Asking, written: Read, scope: Scope, found: Findings): Partial<Plan> | null {
  const wording = Wording.of(request.query);
  const isPromising = reaches(found.strength, "weak");
  if (written.read === "nothing") {
    const isAsking = /[?？؟]/.test(request.query) || wording.opensWith("asking");
    return found.strength === "none" || (found.strength !== "strong" && !isAsking)
      ? { read: "nothing", wants: "greeting" }
      : null;
  }
  if (written.read === "list" || written.read === "count") {
    const couldAsk = wording.has("document", "genre", "library", "added") || wording.language !== found.language;
    const isKnown = isNarrowed(scope) || !limits(written);
    const stands = isKnown && !isPromising && (couldAsk || isNarrowed(scope) || found.strength === "none");
    return stands ? { read: "library", wants: written.read, scope: withoutPlace(scope) } : null;
  }
  const isWhole = (written.read === "whole" || hasPlace(scope)) && isNarrowed(scope) && request.summarise !== false;
  const holdsBest = scope.documents?.some(({ id }) => id === found.passages[0]?.documentId);
  return isWhole && (!isPromising || holdsBest) ? { read: "whole", wants: "task", scope } : null;
}

function promptFor({ request, history, today }: Asking, model: ChatModel, { passages, language }: Findings): Message[] {
  const paths = [...new Set(passages.map(({ path }) => path))];
  const earlier = fitHistory(history.messages.slice(-4), Math.min(MOST_TOKENS.history, model.window / 4), 1);
  const content = [
    todayLine(today),
    `Most documents are in ${language}. Some of them: ${defuse(JSON.stringify(paths.slice(0, PATHS_SHOWN)))}`,
    earlier.length > 0 && fence("conversation", earlier.map(({ role, content }) => `${role}: ${content}`).join("\n")),
    `Message: ${cutToTokens(request.query, MOST_TOKENS.question)}`,
  ];
  return [
    { role: "system", content: INSTRUCTIONS },
    { role: "user", content: content.filter(Boolean).join("\n") },
  ];
}

/** Together they outweigh the question as typed, which has had its chance, but each alone can't push it off the list. */
function newQueries(plan: Plan, { queries }: Read): Query[] {
  const known = new Set(plan.queries.map(({ text }) => text.trim().toLowerCase()));
  return queries
    .map((text) => text.trim().slice(0, LONGEST_QUERY).toWellFormed())
    .filter((text) => /[\p{L}\p{N}]/u.test(text) && !known.has(text.toLowerCase()) && known.add(text.toLowerCase()))
    .slice(0, MOST_QUERIES)
    .map((text) => ({ text, from: "model", weight: 1.5 }));
}

const limits = ({ documents, tag, from }: Read): boolean => documents.length > 0 || Boolean(tag || from);

/** Only what the library has. */
async function knownScope(asking: Asking, { documents, page, section, tag, from, to = from }: Read): Promise<Scope> {
  const entries = (await Promise.all(documents.map((name) => entriesNamed(asking, name)))).flat();
  if (entries.length > 0)
    return {
      ...scopeOf(entries),
      pages: page ? { from: page, to: page } : undefined,
      section: page ? undefined : section,
    };
  const labels = tag ? readConditions(Wording.of(tag), await labelledBy(asking, tag)).scope.labels : undefined;
  const dated = from && to && from <= to && to < "9999" ? { from, to } : undefined;
  const isDated = dated && (await entriesIn(asking, { dated }, 1)).length > 0;
  return { labels, dated: isDated ? dated : undefined };
}

async function entriesNamed(asking: Asking, name: string): Promise<Entry[]> {
  const wording = Wording.of(name);
  const candidates = await labelledBy(asking, name);
  const found = wholeNames(wording, candidates)[0] ?? partialName(wording, candidates);
  return found && wording.without(found).topic().length === 0 ? found.entries : [];
}
