import type { Passage } from "../api/search.ts";

/** Normalised discounted cumulative gain, with linear gain. A name that comes again in `ranking` counts once. */
export function ndcg(ranking: string[], grades: Map<string, number>, depth: number): number {
  const discounted = (gains: number[]): number =>
    gains.slice(0, depth).reduce((sum, gain, index) => sum + gain / Math.log2(index + 2), 0);
  const ideal = discounted([...grades.values()].sort((a, b) => b - a));
  return ideal > 0 ? discounted([...new Set(ranking)].map((name) => grades.get(name) ?? 0)) / ideal : 0;
}

/** What a reader sees of the passages in so many characters, so that longer passages win nothing. */
export function withinBudget<T extends Pick<Passage, "start" | "end" | "text">>(
  passages: T[],
  characters: number,
): T[] {
  const seen: T[] = [];
  let left = characters;
  for (const passage of passages) {
    if (left <= 0) break;
    const text = passage.text.slice(0, left);
    seen.push({ ...passage, text, end: passage.start + text.length });
    left -= text.length;
  }
  return seen;
}

/** The share of a span of one document that its passages cover. */
export function coveredShare(passages: Pick<Passage, "start" | "end">[], start: number, end: number): number {
  let covered = 0;
  let reached = start;
  for (const passage of passages.toSorted((a, b) => a.start - b.start)) {
    const from = Math.max(reached, passage.start);
    const to = Math.min(end, passage.end);
    if (to <= from) continue;
    covered += to - from;
    reached = to;
  }
  return end > start ? covered / (end - start) : 0;
}

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
