import { characterStart, firstIndex } from "../../text/cuts.ts";
import { estimateTokens } from "../../text/tokens.ts";
import type { HeadingTrail } from "./types.ts";

const LONGEST_TITLE = 200;
const LONGEST_HEADING = 1000;

/** The trail once a heading has been passed. */
export function descend(trail: HeadingTrail, { level, title }: HeadingTrail[number]): HeadingTrail {
  const shortTitle = title.length > LONGEST_TITLE ? ellipsize(title, LONGEST_TITLE) : title;
  return [...trail.filter((above) => above.level < level), { level, title: shortTitle }];
}

/** "Guide > Prices > Item | Cost". To fit, it first loses its outermost titles and then its end. */
export function formatHeading(titles: string[], maxTokens: number): string | null {
  const fits = (heading: string): boolean => heading.length <= LONGEST_HEADING && estimateTokens(heading) <= maxTokens;
  const path = titles.filter(Boolean);
  while (path.length > 1 && !fits(path.join(" > "))) path.shift();
  const heading = path.join(" > ");
  if (fits(heading)) return heading || null;
  const length = firstIndex(Math.min(heading.length, LONGEST_HEADING), (at) => !fits(ellipsize(heading, at))) - 1;
  return length > 0 ? ellipsize(heading, length) : null;
}

/** The titles for a chunk that holds several subsections: the path they share, then each of them. */
export function sharedTitles(trails: HeadingTrail[]): { path: string[]; subsections: string } {
  const [first = []] = trails;
  const parting = first.findIndex(({ title }, depth) => trails.some((trail) => trail[depth]?.title !== title));
  const path = first.slice(0, parting < 0 ? undefined : parting).map(({ title }) => title);
  const below = new Set(trails.flatMap((trail) => trail.slice(path.length).map(({ title }) => title)));
  return { path, subsections: [...below].join(" · ") };
}

function ellipsize(text: string, length: number): string {
  return `${text.slice(0, characterStart(text, length)).trimEnd()}…`;
}
