import type { Period, Scope } from "../api/plan.ts";
import { type Between, type Entry, listEntries, type Selection } from "../store/finding/catalog.ts";
import type { Asking } from "./asking.ts";
import { addDays, daysIn, spellPeriod, startOf } from "./calendar.ts";

const NAMES_SAID = 5;

export const isNarrowed = (scope: Scope): boolean => Object.values(scope).some((value) => value !== undefined);

export const hasPlace = ({ pages, section }: Scope): boolean => Boolean(pages ?? section);

export const withoutPlace = ({ pages: _pages, section: _section, ...documents }: Scope): Scope => documents;

export const scopeOf = (entries: Entry[]): Scope => ({ documents: entries.map(({ id, path }) => ({ id, path })) });

/** The one way from a plan to the store, and it always carries the request's own collection and filter. */
export function selectionOf({ collection, request, timeZone }: Asking, scope: Scope): Selection {
  const { documents, folder, labels = [], extension, author, dated, added } = scope;
  const days = ({ from, to }: Period): Between => [from, addDays(to, 1)];
  const instants = ({ from, to }: Period): Between => [startOf(from, timeZone), startOf(addDays(to, 1), timeZone)];
  return {
    collectionId: collection.id ?? 0,
    filters: [
      request.filter,
      { documentIds: documents?.map(({ id }) => id), folder },
      ...labels.map(({ key, value }) => ({ metadata: { [key]: value } })),
    ],
    extension,
    author,
    dated: dated && { days: days(dated), instants: instants(dated), shortest: vaguestIn(dated).length },
    uploaded: added && instants(added),
  };
}

/** A bill of "March" is a document of last spring, but not one of 1 March. */
function vaguestIn(period: Period): string {
  if (daysIn(period) >= 365) return "YYYY";
  return daysIn(period) >= 28 ? "YYYY-MM" : "YYYY-MM-DD";
}

/** The documents of a scope, by date and then by path. */
export async function entriesIn(asking: Asking, scope: Scope, limit?: number): Promise<Entry[]> {
  return inOrder(await listEntries(asking.services.db, selectionOf(asking, scope), limit));
}

export const inOrder = (entries: Entry[]): Entry[] =>
  entries.toSorted((a, b) => (a.date ?? "").localeCompare(b.date ?? "") || a.path.localeCompare(b.path));

export function listNames(documents: { path: string }[], most = NAMES_SAID): string {
  const names = documents.slice(0, most).map(({ path }) => path);
  const rest = documents.length - names.length;
  return new Intl.ListFormat("en-GB").format(rest > 0 ? [...names, `${rest} more`] : names);
}

export function describePlace({ pages, section }: Scope): string {
  if (section) return /^[\d.]+$/.test(section) ? `section ${section}` : `“${section}”`;
  if (!pages) return "";
  if (pages.from < 0) return "the last page";
  return pages.from === pages.to ? `page ${pages.from}` : `pages ${pages.from} to ${pages.to}`;
}

/** What follows "documents", as in "in bills dated March 2026". */
export function describeConditions({ extension, folder, author, labels = [], dated, periods, added }: Scope): string {
  return [
    extension && `of type ${extension}`,
    folder && `in ${folder}`,
    author && `by ${author}`,
    ...labels.map(({ key, value }) => `with ${key}: ${value}`),
    dated && `dated ${(periods ?? [dated]).map(spellPeriod).join(" or ")}`,
    added && `added ${spellPeriod(added)}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** As in "page 12 of handbook.pdf". */
export function describeScope(scope: Scope): string {
  const documents = scope.documents ? listNames(scope.documents) : `the documents ${describeConditions(scope)}`.trim();
  return hasPlace(scope) ? `${describePlace(scope)} of ${documents}` : documents;
}
