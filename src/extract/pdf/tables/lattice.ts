import { centreOf } from "../../measure/geometry.ts";
import { groupWhile, least, most } from "../../measure/lists.ts";
import { coverage, type Rule, type Rules } from "../layout/rules.ts";

/** Rules that touch each other, and the places between them. */
export interface Lattice {
  xs: number[];
  ys: number[];
  /** Whether a rule runs along the left side of a place, and along its top. */
  hasLeft(row: number, column: number): boolean;
  hasTop(row: number, column: number): boolean;
}

/** In points: rules this near each other touch, and no text fits between them. */
const TOUCH = 3.5;
const MAX_PLACES = 20_000;

/** The largest first, so that a table takes in one that stands in its cell. */
export function latticesOf({ across, down }: Rules): Lattice[] {
  const sets = new Sets();
  for (const [a, level] of across.entries()) {
    for (const [d, upright] of down.entries()) {
      if (reaches(level, upright.at) && reaches(upright, level.at)) sets.join(a, across.length + d);
    }
  }
  const uprights = Map.groupBy(down, (_, at) => sets.find(across.length + at));
  return [...Map.groupBy(across, (_, at) => sets.find(at))]
    .flatMap(([set, levels]) => (uprights.has(set) ? partsOf({ across: levels, down: uprights.get(set) ?? [] }) : []))
    .filter(({ xs, ys }) => xs.length > 2 && ys.length > 1 && xs.length * ys.length < MAX_PLACES)
    .sort((a, b) => spanOf(b.xs) * spanOf(b.ys) - spanOf(a.xs) * spanOf(a.ys));
}

const reaches = ({ from, to }: Rule, at: number): boolean => at > from - TOUCH && at < to + TOUCH;
const spanOf = (stops: number[]): number => (stops.at(-1) ?? 0) - (stops[0] ?? 0);

/** An invoice stacks boxes that have nothing but their frame in common. Each set of columns is a lattice of its own. */
function partsOf(rules: Rules): Lattice[] {
  const xs = stopsOf(rules.down, rules.across);
  const ys = stopsOf(rules.across, rules.down);
  // Upright rules that stop short of a level one leave it to white space to say where rows end.
  const isLoose = ({ from, to }: Rule) => [from, to].some((end) => ys.every((y) => Math.abs(y - end) > TOUCH));
  if (xs.length * ys.length > MAX_PLACES || rules.down.filter(isLoose).length > rules.down.length / 3) return [];
  const whole = latticeOf(rules, xs, ys);
  const parts: { first: number; walls: Set<number> }[] = [];
  for (let row = 0; row < ys.length - 1; row++) {
    const walls = xs.slice(1, -1).filter((_, at) => whole.hasLeft(row, at + 1));
    const part = parts.at(-1);
    const shared = walls.filter((x) => part?.walls.has(x)).length;
    if (!part || shared < Math.min(walls.length, part.walls.size) / 2)
      parts.push({ first: row, walls: new Set(walls) });
    else for (const x of walls) part.walls.add(x);
  }
  return parts.map(({ first, walls }, at) => {
    const own = xs.filter((x, column) => walls.has(x) || column === 0 || column === xs.length - 1);
    return latticeOf(rules, own, ys.slice(first, (parts[at + 1]?.first ?? ys.length) + 1));
  });
}

/** Where the rules stand, and where those that cross them end: a table needn't have a frame. */
function stopsOf(rules: Rule[], crossing: Rule[]): number[] {
  const ends = [least(crossing, ({ from }) => from), most(crossing, ({ to }) => to)];
  const stops = [...rules.map(({ at }) => at), ...ends].sort((a, b) => a - b);
  return groupWhile(stops, (stop, _, [first = stop]) => stop - first < TOUCH).map((near) =>
    centreOf({ left: near[0] as number, right: near.at(-1) as number }),
  );
}

function latticeOf({ across, down }: Rules, xs: number[], ys: number[]): Lattice {
  const along = (rules: Rule[], stops: number[], between: number[]) => {
    const near = stops.map((stop) => rules.filter(({ at }) => Math.abs(at - stop) < TOUCH));
    return (stop: number, place: number) => {
      const [left, right] = [between[place], between[place + 1]] as [number, number];
      const slack = Math.min(TOUCH, (right - left) / 3);
      return coverage(near[stop] ?? [], { left: left + slack, right: right - slack }) > 0.8;
    };
  };
  const isWall = along(down, xs, ys);
  return { xs, ys, hasLeft: (row, column) => isWall(column, row), hasTop: along(across, ys, xs) };
}

/** Disjoint sets of numbers. */
export class Sets {
  readonly #parents: number[] = [];

  find(member: number): number {
    let root = member;
    while (this.#parents[root] !== undefined) root = this.#parents[root] as number;
    if (root !== member) this.#parents[member] = root;
    return root;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    if (first !== second) this.#parents[Math.max(first, second)] = Math.min(first, second);
  }
}
