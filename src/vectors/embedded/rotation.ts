const GROUP = 64;
const ROUNDS = 3;

/** The length of a rotated vector. */
export const widthOf = (dimensions: number): number => Math.ceil(dimensions / GROUP) * GROUP;

interface Shuffle {
  sources: Uint16Array;
  /** Random signs, and the factor that makes the Hadamard transform keep lengths. */
  factors: Float32Array;
}

const shufflesByWidth = new Map<number, Shuffle[]>();

/**
 * A fixed pseudo-random rotation. It keeps dot products and spreads every vector evenly over the dimensions, so that
 * each sign bit says as much as any other, whatever the embedder. Stored codes depend on it: it must never change.
 */
export function rotate(vector: Float32Array): Float32Array {
  const width = widthOf(vector.length);
  let from = new Float32Array(width);
  let to = new Float32Array(width);
  from.set(vector);
  for (const { sources, factors } of shufflesFor(width)) {
    for (let i = 0; i < width; i++) to[i] = (from[sources[i] as number] as number) * (factors[i] as number);
    for (let stride = 1; stride < GROUP; stride *= 4) mixFours(to, stride);
    [from, to] = [to, from];
  }
  return from;
}

/** Two levels of a Walsh–Hadamard transform. */
function mixFours(values: Float32Array, stride: number): void {
  for (let start = 0; start < values.length; start += 4 * stride) {
    for (let i = start; i < start + stride; i++) {
      const a = values[i] as number;
      const b = values[i + stride] as number;
      const c = values[i + 2 * stride] as number;
      const d = values[i + 3 * stride] as number;
      values[i] = a + b + (c + d);
      values[i + stride] = a - b + (c - d);
      values[i + 2 * stride] = a + b - (c + d);
      values[i + 3 * stride] = a - b - (c - d);
    }
  }
}

function shufflesFor(width: number): Shuffle[] {
  const known = shufflesByWidth.get(width);
  if (known) return known;

  // Park and Miller's generator.
  let state = 20_261_220;
  const random = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const shuffles = Array.from({ length: ROUNDS }, () => {
    const sources = new Uint16Array(width);
    for (let i = 0; i < width; i++) {
      const other = Math.floor(random() * (i + 1));
      sources[i] = sources[other] as number;
      sources[other] = i;
    }
    return { sources, factors: Float32Array.from(sources, () => (random() < 0.5 ? -1 : 1) / Math.sqrt(GROUP)) };
  });
  shufflesByWidth.set(width, shuffles);
  return shuffles;
}
