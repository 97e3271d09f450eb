const BINS = 128;
const GRAM = 6;
const EMPTY = 0x7fffffff;
/** The share of their character sequences that two texts must have in common. */
const ALIKE = 0.8;

/** Tells whether a text nearly repeats one that it was shown before. */
export function repeatDetector(): (text: string) => boolean {
  const seen: Int32Array[] = [];
  return (text) => {
    const sketch = sketchOf(text.toLowerCase().replace(/\s{2,}|[^\S ]/g, " "));
    if (seen.some((other) => resemblance(sketch, other) >= ALIKE)) return true;
    seen.push(sketch);
    return false;
  };
}

/** A one-permutation MinHash of the text's character sequences, which needs no idea of words. */
function sketchOf(text: string): Int32Array {
  const sketch = new Int32Array(BINS).fill(EMPTY);
  let window = 0;
  for (let at = 0; at < text.length; at++) {
    // The shift pushes each character out of the 32 bits a few steps later.
    window = (window << Math.ceil(32 / GRAM)) ^ Math.imul(text.charCodeAt(at), 0x9e3779b1);
    const hash = Math.imul(window ^ (window >>> 15), 0x85ebca6b) >>> 1;
    const bin = hash >>> 24;
    if (hash < (sketch[bin] as number)) sketch[bin] = hash;
  }
  return sketch;
}

/** Estimates the Jaccard similarity. */
function resemblance(one: Int32Array, other: Int32Array): number {
  let used = 0;
  let equal = 0;
  for (let bin = 0; bin < BINS; bin++) {
    if (one[bin] === EMPTY && other[bin] === EMPTY) continue;
    used++;
    if (one[bin] === other[bin]) equal++;
  }
  return equal / used;
}
