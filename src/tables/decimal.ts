/** Exactly `units` / 10^`scale`. Binary fractions would make 0.10 + 0.20 something other than 0.30. */
export interface Decimal {
  units: bigint;
  scale: number;
}

/** A number as it was typed. `unit` is what stood beside it, such as "£", "EUR", "%" or "kg". */
export interface Figure extends Decimal {
  unit?: string;
}

const LEAST_MEAN_SCALE = 2;
/** Enough for a mean of small figures to keep three digits that aren't zero. */
const MOST_EXTRA_SCALE = 6;

const unitsAt = ({ units, scale }: Decimal, wanted: number): bigint =>
  wanted === scale ? units : units * 10n ** BigInt(wanted - scale);

export const whole = (count: number): Decimal => ({ units: BigInt(count), scale: 0 });

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

/** Negative if `a` is less, as `sort` wants it. Units aren't looked at. */
export function compare(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  const [first, second] = [unitsAt(a, scale), unitsAt(b, scale)];
  return first < second ? -1 : Number(first > second);
}

/** It has the figures' unit if those that have one agree. */
export function sum(figures: Figure[]): Figure {
  const [unit, ...others] = unitsOf(figures);
  return { ...figures.reduce(add, whole(0)), ...(unit && others.length === 0 && { unit }) };
}

const unitsOf = (figures: Figure[]): string[] => [...new Set(figures.flatMap(({ unit }) => unit ?? []))];

/** Null if there are no figures. */
export const mean = (figures: Figure[]): Figure | null =>
  figures.length > 0 ? divide(sum(figures), figures.length) : null;

/** Rounded half away from zero, to two decimals or the total's own, and to more when the result is under one. */
export function divide(total: Figure, count: number): Figure {
  const least = Math.max(total.scale, LEAST_MEAN_SCALE);
  for (let scale = least; ; scale++) {
    const size = unitsAt(total, scale) * (total.units < 0n ? -1n : 1n);
    const units = (2n * size + BigInt(count)) / (2n * BigInt(count));
    const isEnough = units >= 100n || size % BigInt(count) === 0n || scale === least + MOST_EXTRA_SCALE;
    if (!isEnough) continue;
    const isWhole = total.scale === 0 && total.units % BigInt(count) === 0n;
    return isWhole
      ? { ...total, units: total.units / BigInt(count) }
      : { ...total, units: total.units < 0n ? -units : units, scale };
  }
}

/** As in "-1234.50", which any program reads. */
export function plain({ units, scale }: Decimal): string {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${scale > 0 ? "." : ""}${digits.slice(point)}`;
}

/** As in "-£1,234.50", "12%" and "1,200 kg". Carrel's own sentences are English, and so are its separators. */
export function formatFigure(figure: Figure): string {
  const [, sign = "", integer = "", fraction = ""] = /^(-?)(\d+)(.*)$/.exec(plain(figure)) ?? [];
  const number = `${BigInt(integer).toLocaleString("en")}${fraction}`;
  const { unit = "" } = figure;
  if (/\p{Sc}$/u.test(unit)) return `${sign}${unit}${number}`;
  return `${sign}${number}${/^\p{L}/u.test(unit) ? " " : ""}${unit}`;
}
