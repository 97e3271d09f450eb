const [CR, LF] = [13, 10];

export const END_OF_PART = Symbol("end of part");

/**
 * Cuts a multipart body at its boundaries, as it arrives. Gives its bytes in order, with a mark after each part's
 * content: the line break and the boundary that follow belong to the next part.
 */
export async function* splitParts(
  body: AsyncIterable<Uint8Array>,
  boundary: string,
): AsyncGenerator<Uint8Array | typeof END_OF_PART> {
  const delimiter = new TextEncoder().encode(`\n--${boundary}`);
  let held: Uint8Array = new Uint8Array();
  /** Within `held`, just past the start of the last delimiter. */
  let from = 0;
  for await (const chunk of body) {
    const bytes = concatenate([held, chunk]);
    let start = 0;
    for (let at = find(delimiter, bytes, from); at >= 0; at = find(delimiter, bytes, from)) {
      const end = at > start && bytes[at - 1] === CR ? at - 1 : at;
      yield bytes.subarray(start, end);
      yield END_OF_PART;
      [start, from] = [end, at + 1];
    }
    // The last bytes may begin a delimiter, with its carriage return.
    const certain = Math.max(start, bytes.length - delimiter.length);
    yield bytes.subarray(start, certain);
    held = bytes.subarray(certain);
    from = Math.max(0, from - certain);
  }
  yield held;
}

function find(delimiter: Uint8Array, bytes: Uint8Array, from: number): number {
  const last = bytes.length - delimiter.length;
  for (let at = bytes.indexOf(LF, from); at >= 0 && at <= last; at = bytes.indexOf(LF, at + 1)) {
    if (delimiter.every((byte, index) => bytes[at + index] === byte)) return at;
  }
  return -1;
}

export function concatenate(pieces: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
