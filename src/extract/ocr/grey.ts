import { boxOf, IDENTITY, invert, type Matrix, multiply } from "../measure/geometry.ts";
import { quantile } from "../measure/lists.ts";

/** One byte a pixel, rows from the top down. 0 is black. */
export interface Grey {
  width: number;
  height: number;
  data: Uint8Array;
}

/** The shades of paper and ink are sampled in about this many tiles along the picture's shorter side. */
const TILES_ACROSS = 24;
const SMALLEST_TILE = 24;
/** What is darker than this share of the paper is a picture or a desk, not a shadow. */
const DEEPEST_SHADOW = 0.35;
/** A tile has ink if something in it is darker than this share of its paper. */
const FAINTEST_INK = 0.8;

/**
 * Makes the paper evenly white and the usual ink black, in place. Tesseract parts them by one threshold, which a
 * shadow, or a black border around faint print, would mislead.
 */
export function evenOut(grey: Grey): void {
  const { width, height, data } = grey;
  const tile = Math.max(SMALLEST_TILE, Math.ceil(Math.min(width, height) / TILES_ACROSS));
  let tiles = tilesOf(grey, tile);
  if (isLightOnDark(tiles)) {
    for (let at = 0; at < data.length; at++) data[at] = 255 - (data[at] as number);
    tiles = tilesOf(grey, tile);
  }
  const { across, lightest, darkest } = tiles;
  const down = lightest.length / across;
  const dimmest = Math.max(1, DEEPEST_SHADOW * lightest.reduce((a, b) => Math.max(a, b)));
  const paper: Grey = { width: across, height: down, data: lightest.map((shade) => Math.max(dimmest, shade)) };
  const inks = Array.from(darkest, (shade, at) => shade / (paper.data[at] as number));
  const ink = quantile(
    inks.filter((share) => share < FAINTEST_INK),
    0.25,
  );
  const clamped = new Uint8ClampedArray(data.buffer, data.byteOffset, data.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const share = (data[y * width + x] as number) / sample(paper, (x + 0.5) / tile, (y + 0.5) / tile);
      clamped[y * width + x] = (255 * (share - ink)) / (1 - ink);
    }
  }
}

interface Tiles {
  across: number;
  lightest: Uint8Array;
  darkest: Uint8Array;
  means: number[];
}

function tilesOf({ width, height, data }: Grey, tile: number): Tiles {
  const across = Math.ceil(width / tile);
  const count = across * Math.ceil(height / tile);
  const [lightest, darkest] = [new Uint8Array(count), new Uint8Array(count).fill(255)];
  const [totals, pixels] = [new Uint32Array(count), new Uint32Array(count)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = Math.floor(y / tile) * across + Math.floor(x / tile);
      const shade = data[y * width + x] as number;
      lightest[at] = Math.max(lightest[at] as number, shade);
      darkest[at] = Math.min(darkest[at] as number, shade);
      (totals[at] as number) += shade;
      (pixels[at] as number)++;
    }
  }
  return { across, lightest, darkest, means: Array.from(totals, (total, at) => total / (pixels[at] as number)) };
}

/** As a screenshot or a sign may be. Where there is print, the ground covers more than the letters do. */
function isLightOnDark({ lightest, darkest, means }: Tiles): boolean {
  const balance = means.reduce((total, mean, at) => {
    const [light, dark] = [lightest[at] as number, darkest[at] as number];
    return total + (light - dark) * (light + dark - 2 * mean);
  }, 0);
  return balance > 0;
}

/** A picture turned or scaled, and the way from its pixels back to the original's. */
export interface View {
  grey: Grey;
  back: Matrix;
}

/** Turns text that runs at `degrees` clockwise from rightwards level. `reach` cuts out a square around a point. */
export function levelled(
  grey: Grey,
  degrees: number,
  scale = 1,
  around?: { x: number; y: number; reach: number },
): View {
  if (degrees === 0 && scale === 1 && !around) return { grey, back: IDENTITY };
  const [cos, sin] = [Math.cos, Math.sin].map((f) => scale * f((degrees * Math.PI) / 180)) as [number, number];
  const turn: Matrix = [cos, -sin, sin, cos, 0, 0];
  const whole: Matrix = [grey.width, 0, 0, grey.height, 0, 0];
  const part: Matrix | undefined = around && [
    2 * around.reach,
    0,
    0,
    2 * around.reach,
    around.x - around.reach,
    around.y - around.reach,
  ];
  const box = boxOf(multiply(turn, part ?? whole));
  const [width, height] = [Math.round(box.right - box.left), Math.round(box.bottom - box.top)];
  const back = invert(multiply([1, 0, 0, 1, -box.left, -box.top], turn));
  const [a, b, c, d, e, f] = back;
  const data = new Uint8Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const u = a * (x + 0.5) + c * (y + 0.5) + e;
      const v = b * (x + 0.5) + d * (y + 0.5) + f;
      data[y * width + x] = u < 0 || v < 0 || u > grey.width || v > grey.height ? 255 : sample(grey, u, v) + 0.5;
    }
  }
  return { grey: { width, height, data }, back };
}

/** The shade at a point, from the four pixels around it. */
function sample({ width, height, data }: Grey, x: number, y: number): number {
  const u = Math.max(0, Math.min(width - 1, x - 0.5));
  const v = Math.max(0, Math.min(height - 1, y - 0.5));
  const left = Math.floor(u);
  const top = Math.floor(v);
  const at = top * width + left;
  const right = left + 1 < width ? 1 : 0;
  const below = top + 1 < height ? width : 0;
  const upper = (data[at] as number) * (1 - u + left) + (data[at + right] as number) * (u - left);
  const lower = (data[at + below] as number) * (1 - u + left) + (data[at + below + right] as number) * (u - left);
  return upper * (1 - v + top) + lower * (v - top);
}
