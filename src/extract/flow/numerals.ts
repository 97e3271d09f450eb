const ROMAN = Object.entries({
  ...{ m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90, l: 50 },
  ...{ xl: 40, x: 10, ix: 9, v: 5, iv: 4, i: 1 },
});
const LARGEST_SPELLED = 3999;

/** Each is named by how it writes the number one, as HTML and OpenDocument do. */
const SYSTEMS = new Map<string, (value: number) => string>([
  ["01", (value) => String(value).padStart(2, "0")],
  ["a", lettered("abcdefghijklmnopqrstuvwxyz")],
  ["A", lettered("ABCDEFGHIJKLMNOPQRSTUVWXYZ")],
  ["а", lettered("абвгдежзиклмнопрстуфхцчшщыэюя")],
  ["А", lettered("АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯ")],
  ["i", roman],
  ["I", (value) => roman(value).toUpperCase()],
  ["一", han],
  ["①", (value) => (value <= 20 ? String.fromCharCode(0x245f + value) : String(value))],
]);

/** A list item's number. An unknown system gives digits. */
export function numeral(value: number, system: string | undefined): string {
  const spell = value >= 1 && value <= LARGEST_SPELLED ? SYSTEMS.get(system ?? "") : undefined;
  return spell?.(value) ?? String(value);
}

/** Raised figures stay raised, or 10⁶ would read as 106. */
export function superscript(text: string): string {
  if (!/^[-−+]?\d[\d,\s]*$/.test(text)) return text;
  return text.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit))).replace(/^[-−]/, "⁻");
}

/** After z, word processors go on with aa, bb and cc. */
function lettered(alphabet: string): (value: number) => string {
  return (value) => alphabet.charAt((value - 1) % alphabet.length).repeat(Math.ceil(value / alphabet.length));
}

function roman(value: number): string {
  let text = "";
  let left = value;
  for (const [letters, worth] of ROMAN) {
    text += letters.repeat(Math.floor(left / worth));
    left %= worth;
  }
  return text;
}

function han(value: number): string {
  if (value > 99) return String(value);
  const digit = (figure: number): string => "一二三四五六七八九".charAt(figure - 1);
  const tens = Math.floor(value / 10);
  return (tens > 1 ? digit(tens) : "") + (tens > 0 ? "十" : "") + digit(value % 10);
}
