const MOST_WARNINGS = 30;
const MOST_RANGES = 100;

/** What reading has to tell the user, gathered page by page. It is part of the checkpoint, so it is plain data. */
export interface Notes {
  warnings: string[];
  /** Pages by what is to be said of them, which follows "Pages 2–4: ". An image file's page is null. */
  pages: Record<string, (number | null)[]>;
  /** Some of `pages` went unread, so a document with no text has its reason there. */
  hasUnread: boolean;
  /** One of those couldn't even be looked at, as when its image is damaged. */
  hasFault?: boolean;
  awaitsVision: boolean;
}

export const noNotes = (): Notes => ({ warnings: [], pages: {}, hasUnread: false, awaitsVision: false });

export function notePage(notes: Notes, page: number | null, remark: string): void {
  notes.pages[remark] ??= [];
  notes.pages[remark].push(page);
}

/** Warnings that differ only in their page become one. */
export function noteWarning(notes: Notes, page: number | null, warning: string): void {
  const opening = `Page ${page}: `;
  if (warning.startsWith(opening)) notePage(notes, page, warning.slice(opening.length));
  else notes.warnings.push(warning);
}

export function pageWarnings({ pages }: Notes): string[] {
  return Object.entries(pages).map(
    ([remark, numbers]) => `${namePages(numbers.filter((page) => page !== null))}: ${remark}`,
  );
}

export function allWarnings(notes: Notes, ofDocument: string[]): string[] {
  const warnings = [...new Set([...ofDocument, ...pageWarnings(notes), ...notes.warnings])];
  const more = warnings.length - MOST_WARNINGS;
  return more > 1 ? [...warnings.slice(0, MOST_WARNINGS), `There are ${more} more warnings.`] : warnings;
}

/** Such as "Pages 1–3, 7". */
function namePages(pages: number[]): string {
  if (pages.length === 0) return "The image";
  const ranges: [first: number, last: number][] = [];
  for (const page of pages) {
    const range = ranges.at(-1);
    if (range && page <= range[1] + 1) range[1] = page;
    else ranges.push([page, page]);
  }
  const named = ranges.slice(0, MOST_RANGES).map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`));
  return `${pages.length === 1 ? "Page" : "Pages"} ${named.join(", ")}${ranges.length > MOST_RANGES ? " and more" : ""}`;
}
