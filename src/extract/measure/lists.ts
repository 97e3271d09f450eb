export function least<T>(items: T[], measure: (item: T) => number): number {
  return items.reduce((lowest, item) => Math.min(lowest, measure(item)), Number.POSITIVE_INFINITY);
}

export function most<T>(items: T[], measure: (item: T) => number): number {
  return -least(items, (item) => -measure(item));
}

export function sum<T>(items: T[], measure: (item: T) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

/** The item with the lowest cost, and the first of several such. */
export function cheapest<T>(items: T[], cost: (item: T) => number): T | undefined {
  const costs = items.map(cost);
  return items[costs.indexOf(least(costs, Number))];
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? 0;
}

/** The value that holds for the most text. */
export function commonest<T extends { text: string }, V>(items: T[], value: (item: T) => V): V | undefined {
  const lengths = new Map<V, number>();
  for (const item of items) lengths.set(value(item), (lengths.get(value(item)) ?? 0) + item.text.length);
  return cheapest([...lengths], ([, length]) => -length)?.[0];
}

/** Cuts a list into groups: an item starts a new one unless it `belongs` to the group so far. */
export function groupWhile<T>(items: T[], belongs: (item: T, last: T, group: T[]) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.at(-1);
    if (group && belongs(item, group.at(-1) as T, group)) group.push(item);
    else groups.push([item]);
  }
  return groups;
}
