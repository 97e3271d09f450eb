import { type Box, boxOf, type Matrix, multiply, overlap, widthOf } from "../measure/geometry.ts";
import { cheapest } from "../measure/lists.ts";
import type { PdfPage } from "./file.ts";
import type { Stamp } from "./stamps.ts";

/** The part of pdf.js's annotation data that is used here. */
interface Annotation {
  subtype: string;
  rect: [number, number, number, number];
  fieldType?: string;
  fieldName?: string;
  alternativeText?: string;
  fieldValue?: string | string[] | null;
  options?: { exportValue: string; displayValue: string }[];
  checkBox?: boolean;
  radioButton?: boolean;
  exportValue?: string;
  buttonValue?: string | null;
  password?: boolean;
  hidden?: boolean;
  contentsObj?: { str: string };
}

const TICK = "[x]";
const VALUE_SIZE = 9;
/** How far above its field a label may stand, in points. */
const LABEL_REACH = 14;

/** Adds what was filled in or typed onto the page, each value beside its label. */
export async function withFields(stamps: Stamp[], page: PdfPage): Promise<Stamp[]> {
  const view = page.getViewport({ scale: 1 }).transform as Matrix;
  const upright = stamps.filter(({ angle }) => angle === 0);
  const added = new Map<Stamp | undefined, Stamp[]>();
  for (const field of (await page.getAnnotations()) as Annotation[]) {
    const value = shownValue(field).replace(/\s+/g, " ").trim();
    if (!value) continue;
    const [x0, y0, x1, y1] = field.rect;
    const box = boxOf(multiply(view, [x1 - x0, 0, 0, y1 - y0, x0, y0]));
    const { label, stamp } = place(value, field, box, upright);
    added.set(label, [...(added.get(label) ?? []), stamp]);
  }
  if (added.size === 0) return stamps;
  return [...stamps.flatMap((stamp) => [stamp, ...(added.get(stamp) ?? [])]), ...(added.get(undefined) ?? [])];
}

function shownValue(field: Annotation): string {
  if (field.subtype === "FreeText") return field.contentsObj?.str ?? "";
  if (field.subtype !== "Widget" || field.hidden || field.password) return "";
  if (field.fieldType === "Btn") {
    const on = field.checkBox ? field.exportValue : field.radioButton && field.buttonValue;
    return on && on !== "Off" && field.fieldValue === on ? TICK : "";
  }
  const display = (value: string) => field.options?.find((option) => option.exportValue === value)?.displayValue;
  const values = [field.fieldValue].flat().filter((value) => typeof value === "string");
  return values.map((value) => display(value) ?? value).join(", ");
}

function place(value: string, field: Annotation, box: Box, stamps: Stamp[]): { label?: Stamp; stamp: Stamp } {
  const stampAt = (text: string, x: number, y: number, length: number, size = VALUE_SIZE): Stamp => {
    return { text: ` ${text} `, x, y, angle: 0, length, size, font: "field" };
  };
  const extent = ({ x, length }: Stamp) => ({ left: x, right: x + length });
  const gap = (stamp: Stamp) => -overlap(extent(stamp), box);
  const level = stamps.filter(
    ({ y, size, x }) => y - size / 3 > box.top && y - size / 3 < box.bottom && (value === TICK || x < box.left),
  );
  const beside = cheapest(level, gap);
  const over = stamps.filter(
    (stamp) =>
      stamp.y > box.top - LABEL_REACH && stamp.y < box.top + stamp.size / 2 && stamp.x > box.left - LABEL_REACH,
  );
  const above = cheapest(
    over.filter((stamp) => gap(stamp) < 0 && /\p{L}/u.test(stamp.text)),
    ({ x, y }) => x - y,
  );
  const length = Math.min(widthOf(box), (value.length * VALUE_SIZE) / 2);

  if (beside && !(above && gap(beside) > LABEL_REACH && !beside.text.trimEnd().endsWith(":"))) {
    return { label: beside, stamp: stampAt(value, box.left, beside.y, length, beside.size) };
  }
  // Under a row of labels, a row of values would part each from its own, so the value moves up to follow it.
  if (above) return { label: above, stamp: stampAt(value, above.x + above.length, above.y, 0, above.size) };
  const name = field.alternativeText || field.fieldName?.match(/^(\p{L}{3}[\p{L} _-]*?)[ _]?\d*$/u)?.[1];
  return { stamp: stampAt(name ? `${name}: ${value}` : value, box.left, box.top + VALUE_SIZE, length) };
}
