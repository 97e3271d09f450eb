import { cheapest, quantile } from "../measure/lists.ts";
import type { Grey } from "./grey.ts";

/** How a picture's lines of ink lie. Which way up they are takes reading them. */
export interface Slant {
  /** Clockwise from the nearest right angle. */
  degrees: number;
  isSideways: boolean;
  /** The middle of the ink. */
  x: number;
  y: number;
}

const MOST_POINTS = 30_000;
const STEEPEST = 20;
const STEP = 0.5;
/** Tesseract follows a line that slants this little, and turning a picture blurs it. */
const SLIGHT = 1;

/** Null for a blank picture. */
export function slantOf(grey: Grey): Slant | null {
  const points = edgesOf(grey);
  if (points.length === 0) return null;
  const slants = Array.from({ length: (2 * STEEPEST) / STEP + 1 }, (_, at) => at * STEP - STEEPEST);
  const angles = [0, ...slants, ...slants.map((slant) => slant + 90)];
  const best = cheapest(angles, (angle) => -sharpness(points, angle, Math.hypot(grey.width, grey.height))) ?? 0;
  const isSideways = best > STEEPEST;
  const degrees = isSideways ? best - 90 : best;
  const [x, y] = [0, 1].map((axis) =>
    quantile(
      points.map((point) => point[axis] as number),
      0.5,
    ),
  ) as [number, number];
  return { degrees: Math.abs(degrees) > SLIGHT ? degrees : 0, isSideways, x, y };
}

/** A sample of the ink's outline, so that a solid border counts for little. */
function edgesOf({ width, height, data }: Grey): [number, number][] {
  const isEdge = (at: number): boolean =>
    (data[at] as number) < 128 && ((data[at + 1] as number) >= 128 || (data[at + width] as number) >= 128);
  let count = 0;
  for (let at = 0; at < width * height; at++) if (isEdge(at)) count++;
  const every = Math.ceil(count / MOST_POINTS);
  const points: [number, number][] = [];
  for (let at = 0, seen = 0; at < width * height; at++)
    if (isEdge(at) && seen++ % every === 0) points.push([at % width, Math.floor(at / width)]);
  return points;
}

/** Seen along its lines, text alternates sharply between ink and none. */
function sharpness(points: [number, number][], degrees: number, diagonal: number): number {
  const band = Math.max(2, diagonal / 800);
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const bands = new Uint32Array(Math.ceil((2 * diagonal) / band) + 1);
  for (const point of points) (bands[Math.floor((point[1] * cos - point[0] * sin + diagonal) / band)] as number)++;
  return bands.reduce((total, count, at) => total + (count - (bands[at - 2] ?? 0)) ** 2, 0);
}
