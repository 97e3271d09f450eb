/** Letters that Unicode doesn't decompose, and variants that people type for one another. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  đ: "d",
  ð: "d",
  ł: "l",
  ı: "i",
  ς: "σ",
  ё: "е",
  أ: "ا",
  إ: "ا",
  آ: "ا",
  ٱ: "ا",
  ى: "ي",
  ی: "ي",
  ک: "ك",
  ة: "ه",
  "’": "'",
  "‐": "-",
  "٫": ".",
  "٬": ",",
};
const VARIANT_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join("")}]`, "g");

/** Latin and Greek accents only: й is a letter of its own, and the marks of Thai or Hindi are vowels. */
const ACCENTED = /[\u00c0-\u024f\u0386-\u03ce\u1e00-\u1fff]/g;

/** Stress marks, Hebrew and Arabic vowel points, the tatweel, soft hyphens and joiners. */
const OPTIONAL_MARK = /[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u064b-\u065f\u0670]|[\u0640\u00ad\u2060]|\u200d/g;

/** Arabic, Persian, Devanagari, Bengali and Thai. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];
const LOCAL_DIGIT = /[٠-٩۰-۹०-९০-৯๐-๙]/g;

/** Removes the differences of case, accent, width and digit shape that a reader would overlook. */
export function fold(text: string): string {
  if (!/\P{ASCII}/u.test(text)) return text.toLowerCase();
  return (
    text
      // These would decompose into letters and digits that join the word before them.
      .replace(/[™℠¼-¾]/g, " $&")
      .normalize("NFKC")
      .toLowerCase()
      .replace(ACCENTED, (letter) => letter.normalize("NFD"))
      .replace(OPTIONAL_MARK, "")
      .replace(VARIANT_LETTER, (letter) => PLAIN_LETTERS[letter] ?? letter)
      .replace(LOCAL_DIGIT, plainDigit)
      // Thai's vowel am, which NFKC takes apart and the word dictionary knows only whole.
      .replaceAll("\u0e4d\u0e32", "\u0e33")
  );
}

function plainDigit(digit: string): string {
  const code = digit.charCodeAt(0);
  return String(code - (ZEROS.findLast((zero) => zero <= code) ?? code));
}
