import type { Plan, Scope } from "../../api/plan.ts";
import type { Span } from "../../text/cuts.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { isNarrowed } from "../scope.ts";
import { type Token, tokensOf } from "../words/tokens.ts";
import type { Kind } from "../words/vocabulary.ts";
import type { Wording } from "../words/wording.ts";
import type { Conditions } from "./conditions.ts";
import type { NamedPeriod } from "./period.ts";

const OF_THE_LIBRARY: Kind[] = ["count", "list", "document", "library", "all", "added", "padding", "date"];
/** Such as " of my " between "which" and what is asked for. */
const WIDEST_GAP = 12;

/** A question about which documents there are, or how many, and not about what they say. */
export function readLibraryQuestion(
  wording: Wording,
  conditions: Conditions,
  period: NamedPeriod | null,
): Pick<Plan, "read" | "wants" | "scope"> | null {
  // "How long" counts only pages.
  const counts = wording.find("count").filter((count) => !wording.only(count).has("framing"));
  const [asks] = [...counts, ...wording.find("list")];
  // "tag:garden" needs no verb.
  if (!(asks || (conditions.isExplicit && wording.has("tags"))) || (wording.has("pointing") && !wording.has("library")))
    return null;

  const loose: Kind[] = wording.has("library") ? ["framing", "doing"] : [];
  const unexplained = contentOf(wording.without(...conditions.spans, ...OF_THE_LIBRARY, ...loose));
  const isAskedFor = (word: Span): boolean =>
    asks !== undefined && word.start >= asks.end && word.start - asks.end <= WIDEST_GAP;
  // "Which recipes are tagged quick?" says what the documents are, in a word that the library needn't have.
  const isTheirKind = conditions.isExplicit && unexplained.length === 1 && unexplained.every(isAskedFor);
  if (unexplained.length > 0 && !isTheirKind) return null;

  // "Which notes…" asks for documents, and "What did I note…" or "What's in my diary…" for what they say.
  const [next] = tokensOf(wording.without("all").text.slice(asks?.end));
  const asksForThings =
    counts.length > 0 || (next !== undefined && next.folded.length > 1 && !isStopWord(next.folded, wording.language));
  const isLoosely = !period && (wording.has("document") ? !wording.has("contents") : !wording.has("define"));
  const namesDocuments = wording.has("document") || isNarrowed(conditions.scope);
  if (!(wording.has("library", "added") || conditions.isExplicit || (namesDocuments && (asksForThings || isLoosely))))
    return null;

  const days = period && { from: period.from, to: period.to };
  const when: Scope = days ? { [wording.has("added") ? "added" : "dated"]: days } : {};
  return { read: "library", wants: counts.length > 0 ? "count" : "list", scope: { ...conditions.scope, ...when } };
}

const contentOf = ({ text, language }: Wording): Token[] =>
  tokensOf(text).filter(({ folded }) => folded.length > 1 && !isStopWord(folded, language));
