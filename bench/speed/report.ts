export async function timed<Result>(work: () => Promise<Result> | Result): Promise<{ ms: number; result: Result }> {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}

/** By nearest rank. */
export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? Number.NaN;
export const median = (values: number[]): number => percentile(values, 0.5);

const UNITS = {
  ms: (value: number) => `${value.toFixed(value < 100 ? 1 : 0)} ms`,
  s: (milliseconds: number) => `${(milliseconds / 1000).toFixed(1)} s`,
  MB: (bytes: number) => `${(bytes / 1e6).toFixed(0)} MB`,
  share: (value: number) => value.toFixed(3),
};

export function printHeading(title: string): void {
  console.log(`\n### ${title}\n\n| | Carrel | beside | ratio |\n|---|---|---|---|`);
}

/** Prints a row of a Markdown table. `peer` is Chroma's figure unless it is named. */
export function printRow(label: string, unit: keyof typeof UNITS, own: number, peer?: number, name = "Chroma"): void {
  const beside = peer === undefined ? "" : `${name} ${UNITS[unit](peer)}`;
  const ratio = peer === undefined || unit === "share" ? "" : (own / peer).toFixed(2);
  console.log(`| ${label} | ${UNITS[unit](own)} | ${beside} | ${ratio} |`);
}
