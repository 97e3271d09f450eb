/** From Vectorize's documentation, except the two caps on ids, which only its error 40007 states. */
export const LIMITS = {
  upsert: 1000,
  getByIds: 20,
  deleteByIds: 100,
  topK: 100,
  topKWithValues: 50,
  filterBytes: 2048,
};

export function inBatches<Item>(items: Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, n) => items.slice(n * size, (n + 1) * size));
}
