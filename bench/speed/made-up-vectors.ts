import { crc32 } from "node:zlib";
import { seededRandom } from "./random.ts";

export const DIMENSIONS = 768;

const FIELDS = 32;
const TOPICS = 1024;

const random = seededRandom(2);
const gaussian = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const noise = (length: number): Float32Array => new Float32Array(length).map(gaussian);

const shared = noise(DIMENSIONS);
const fields = noise(FIELDS * DIMENSIONS);
const topics = noise(TOPICS * DIMENSIONS).map(
  (own, i) => (shared[i % DIMENSIONS] as number) + 0.7 * ((fields[i % fields.length] as number) + own),
);
/** Stretches of this that start at different places are unrelated, and reading two is quicker than drawing one. */
const pool = noise(2 ** 18);

/**
 * A unit vector that depends on the text alone. Cosines are about 0.33 between any two, 0.5 within one of 32 fields
 * and 0.67 within one of 1,024 topics. Inside a topic there is only noise, which is the hard case for one-bit codes.
 */
export function vectorOf(text: string): Float32Array {
  const draw = seededRandom(crc32(text));
  const topic = Math.floor(draw() * TOPICS) * DIMENSIONS;
  const first = Math.floor(draw() * (pool.length - DIMENSIONS));
  const second = Math.floor(draw() * (pool.length - DIMENSIONS));
  const vector = new Float32Array(DIMENSIONS);
  let squares = 0;
  for (let i = 0; i < DIMENSIONS; i++) {
    const value = (topics[topic + i] as number) + 0.7 * ((pool[first + i] as number) + (pool[second + i] as number));
    vector[i] = value;
    squares += value * value;
  }
  const length = Math.sqrt(squares);
  for (let i = 0; i < DIMENSIONS; i++) vector[i] = (vector[i] as number) / length;
  return vector;
}
