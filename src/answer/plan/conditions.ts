import type { Scope } from "../../api/plan.ts";
import type { Entry } from "../../store/finding/catalog.ts";
import { overlaps, type Span } from "../../text/cuts.ts";
import { labelsOf } from "../../text/labels.ts";
import { stem } from "../../text/stem.ts";
import { runAt, tokensOf } from "../words/tokens.ts";
import type { Wording } from "../words/wording.ts";
import { FILE_TYPES } from "./names.ts";

export interface Conditions {
  scope: Scope;
  spans: Span[];
  /** Whether the question says what kind of label it means, as in "tagged urgent" or "status blocked". */
  isExplicit: boolean;
}

interface Condition {
  scope: Scope;
  value: Span;
  key?: Span;
}

/** As in "Word documents". */
const PROGRAMS = { word: "docx", excel: "xlsx", powerpoint: "pptx", markdown: "md" };

/** The tags, other metadata, authors, folders and types of file that a question names. Their words are the library's. */
export function readConditions(wording: Wording, candidates: Entry[]): Conditions {
  const toTerm = (word: string): string => stem(word, wording.language);
  const tokens = tokensOf(wording.text).map((token) => ({ ...token, folded: toTerm(token.folded) }));
  const locate = (text: string): Span | undefined => {
    const words = tokensOf(text).map(({ folded }) => toTerm(folded));
    return tokens.flatMap((_, at) => runAt(tokens, at, words) ?? [])[0];
  };
  // A folder called "documents" isn't named by "How many documents are there?"
  const isTelling = (span: Span): boolean => wording.only(span).find("document").length === 0;
  const condition = (scope: Scope, text: string, key?: Span): Condition[] => {
    const value = locate(text);
    return value && (key || isTelling(value)) ? [{ scope, value, key }] : [];
  };

  const found = candidates.flatMap(({ path, author, metadata }) => {
    const folders = path.split("/").slice(0, -1);
    const [byAuthor] = wording.find("author");
    return [
      ...labelsOf(null, metadata)
        .filter(({ key }) => !/^(?:title|alias|aliases|date)$/i.test(key))
        .flatMap(({ key, value }) => {
          const named = /^(?:tags?|keywords|labels)$/i.test(key) ? wording.find("tags")[0] : undefined;
          return condition({ labels: [{ key, value: metadata[key] === true || value }] }, value, named ?? locate(key));
        }),
      ...(author && byAuthor
        ? [author, ...author.split(/\s+/)].flatMap((name) => condition({ author }, name, byAuthor))
        : []),
      ...folders.flatMap((name, depth) => condition({ folder: folders.slice(0, depth + 1).join("/") }, name)),
    ];
  });
  for (const extension of FILE_TYPES)
    found.push(...condition({ extension }, `${extension}s`), ...condition({ extension }, extension));
  for (const [program, extension] of Object.entries(PROGRAMS)) {
    const named = condition({ extension }, program);
    if (named.some(({ value }) => wording.find("document").some(({ start }) => start === value.end + 1)))
      found.push(...named);
  }

  const length = ({ value }: Condition): number => value.end - value.start;
  const chosen: Condition[] = [];
  for (const next of found.sort((a, b) => Number(Boolean(b.key)) - Number(Boolean(a.key)) || length(b) - length(a))) {
    if (!chosen.some(({ value }) => overlaps(value, next.value))) chosen.push(next);
  }
  const labels = chosen.flatMap(({ scope }) => scope.labels ?? []);
  return {
    scope: Object.assign({}, ...chosen.map(({ scope }) => scope), labels.length > 0 ? { labels } : {}),
    spans: chosen.flatMap(({ value, key }) => (key ? [value, key] : [value])),
    isExplicit: chosen.some(({ key }) => key),
  };
}
