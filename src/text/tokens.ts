/** The commonest English words, each as a number in base 32. */
const ENGLISH_WORDS = new Set(
  "the of and to that with for is are it you be by this from or not have has were at as on he she we they his her"
    .split(" ")
    .map((word) => [...word].reduce((key, letter) => key * 32 + (letter.charCodeAt(0) & 31), 0)),
);
/** The share of those words from which a text counts as wholly English. */
const ENGLISH_SHARE = 0.12;

/** Letters that vocabularies have few long pieces for, as bits from a = 1: j, k, q, x, y and z. */
const RARE_LETTERS = [..."jkqxyz"].reduce((bits, letter) => bits | (1 << (letter.charCodeAt(0) & 31)), 0);

/**
 * About how many tokens a WordPiece or BPE tokenizer makes of a text, erring high. Ollama has no route that counts.
 * Vocabularies hold most English words whole and break up those of other languages, so the two are priced apart.
 */
export function estimateTokens(text: string): number {
  let tokens = 0;
  let words = 0;
  let englishWords = 0;
  let asEnglish = 0;
  let asForeign = 0;
  for (let at = 0; at < text.length; ) {
    const start = at;
    let code = text.charCodeAt(at);
    if (isLatinLetter(code)) {
      let key = 0;
      for (; isLatinLetter(code); code = text.charCodeAt(++at)) {
        key = (key << 5) | (code & 31);
        if (code <= 90 && at > start) tokens += 0.4;
        if (code > 0xff) tokens += 0.5;
        else if (code < 128 && (RARE_LETTERS >>> (code & 31)) & 1) tokens += 0.8;
      }
      const length = at - start;
      words++;
      if (length <= 4 && ENGLISH_WORDS.has(key)) englishWords++;
      tokens++;
      asEnglish += Math.max(0, length - 6) * 0.08 + Math.max(0, length - 9) * 0.55;
      asForeign += Math.max(0, length - 2) * 0.3;
    } else if (isDigit(code)) {
      while (isDigit(text.charCodeAt(at))) at++;
      tokens += Math.max(1, (at - start) * 0.55);
    } else {
      at++;
      if (code > 32) tokens += characterCost(code);
    }
  }
  const english = Math.min(1, englishWords / (words * ENGLISH_SHARE || 1));
  return Math.ceil(tokens + english * asEnglish + (1 - english) * asForeign);
}

function isLatinLetter(code: number): boolean {
  if (code < 128) return (code | 32) >= 97 && (code | 32) <= 122;
  return (code >= 0xc0 && code < 0x250 && code !== 0xd7 && code !== 0xf7) || (code >= 0x1e00 && code < 0x1f00);
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Signs and most other scripts cost a token a character, as they do in an English vocabulary. */
function characterCost(code: number): number {
  if (code < 0x0e00) return 1;
  // WordPiece takes Hangul syllables apart into their letters.
  if (code >= 0xac00 && code < 0xd7b0) return 2.4;
  // Thai, Lao, Burmese and Khmer: a vocabulary either knows their words or makes one unknown token of a whole run.
  return code < 0x0f00 || (code >= 0x1000 && code < 0x10a0) || (code >= 0x1780 && code < 0x1800) ? 0.33 : 1;
}
