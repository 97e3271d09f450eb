import type { Medians } from "./searches.ts";

const [WIDTH, HEIGHT] = [720, 380];
const [LEFT, RIGHT, TOP, BOTTOM] = [60, 560, 50, 325];

const SERIES = [
  { key: "hybrid", label: "Carrel, hybrid", colour: "#009e73", dash: "none" },
  { key: "vector", label: "Carrel, vector", colour: "#0072b2", dash: "none" },
  { key: "chroma", label: "Chroma, vector", colour: "#d55e00", dash: "6 4" },
] as const;

/** Median latency against the library's size, as SVG. Both axes are linear and start at zero. */
export function plot(results: Medians[]): string {
  const slowest = Math.max(...results.flatMap((result) => SERIES.map(({ key }) => result[key] ?? 0)));
  const step = [1, 2, 5, 10, 20, 50, 100].find((step) => slowest <= 6 * step) ?? 1000;
  const ticks = Array.from({ length: Math.ceil(slowest / step) + 1 }, (_, n) => n * step);
  const largest = Math.max(...results.map(({ size }) => size));
  const x = (size: number): number => Math.round(LEFT + ((RIGHT - LEFT) * size) / largest);
  const y = (ms: number): number => Math.round(BOTTOM - ((BOTTOM - TOP) * ms) / (ticks.at(-1) ?? 1));
  const text = (left: number, top: number, anchor: string, content: string): string =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}">${content}</text>`;

  const series = SERIES.flatMap(({ key, label, colour, dash }, row) => {
    const points = results.flatMap(({ size, [key]: ms }) => (ms === undefined ? [] : [[x(size), y(ms)]]));
    if (points.length === 0) return [];
    const stroke = `fill="none" stroke="${colour}" stroke-width="2" stroke-dasharray="${dash}"`;
    return [
      `<polyline points="${points.join(" ")}" ${stroke}/>`,
      ...points.map(([left, top]) => `<circle cx="${left}" cy="${top}" r="4" fill="${colour}"/>`),
      `<path d="M${RIGHT + 20} ${TOP + 24 * row}h24" ${stroke}/>`,
      text(RIGHT + 50, TOP + 24 * row + 4, "start", label),
    ];
  });

  const title = "Median time of a search for ten passages with their text";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(LEFT, 24, "start", title),
    ...ticks.map((ms) => `<path d="M${LEFT} ${y(ms)}H${RIGHT}" stroke="#ddd"/>`),
    ...ticks.map((ms) => text(LEFT - 8, y(ms) + 4, "end", `${ms} ms`)),
    ...results.map(({ size }) => text(x(size), BOTTOM + 20, "middle", size.toLocaleString("en"))),
    text((LEFT + RIGHT) / 2, BOTTOM + 42, "middle", "chunks of 768 dimensions"),
    ...series,
    "</svg>\n",
  ].join("\n");
}
