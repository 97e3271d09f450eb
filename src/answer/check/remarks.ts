import { fold } from "../../text/fold.ts";
import { type Language, terms } from "../../text/terms.ts";
import { spellInDigits } from "./number-words.ts";

const SOURCE = String.raw`(?:(?:the|this|these|both|all) )?(?:(?:provided|given|first|second|third) )?(?:passages?|documents?|sources?|text|context|information)\b(?: (?:provided|given))?(?: in the(?: \w+)? passages?)?(?: \d\b(?:(?:,| and|, and) \d\b)*)?`;
const SAYS = "(?:also )?(?:state|say|mention|note|explain|suggest|indicate|describe|add)s?";
/** "None of the passages mention it" attributes nothing: it declines. */
const UNLESS_DENIED = String.raw`(?<!\b(?:no|neither|(?:none|neither) of|nothing in)(?: the| these)?(?: provided| given)? )`;
/** What a model says about its sources, and how it numbers its steps, is no part of what it claims. */
const ATTRIBUTION = new RegExp(
  String.raw`^(?:yes|no|answer|step \d+)[,:.] |\b(?:according to|based on|as \w+ed in) ${SOURCE},?|\b${UNLESS_DENIED}${SOURCE} ${SAYS}\b(?: that)?|\bpassages? \d\b(?:(?:,| and|, and| &) \d\b)*|^the answer is:? `,
  "gi",
);

/** Models set their working in LaTeX, which puts markup inside a number, and some use spaces that don't break. */
const TYPESETTING: [RegExp, string][] = [
  [/[*_]{2}|`/g, ""],
  [/\{,\}/g, ","],
  [/\\[,;!]|[\u00a0\u202f]/g, " "],
  [/\\(?=[$%])/g, ""],
  [/\\text(?:bf)?\{([^{}]*)\}/g, "$1"],
  [/\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}/g, "(($1) / ($2))"],
  [/\\approx\b/g, "≈"],
  [/\\cdot\b/g, "×"],
];

export const substanceOf = (claim: string): string =>
  TYPESETTING.reduce((text, [pattern, plain]) => text.replace(pattern, plain), claim)
    .replace(ATTRIBUTION, "")
    .trim();

const COURTESY =
  /^(?:(?:please )?(?:let me know|feel free|do not hesitate|don't hesitate)|(?:i )?hope (?:this|that|it|you)|(?:sure|of course|certainly)\b[^.\d]{0,40}$|i(?:'d| would|'m| am)(?: be)? (?:happy|glad) to|thank(?:s| you)|if you (?:have|need) (?:any )?(?:other|more|further|additional)|(?:i )?look forward|good luck|(?:dear|hi|hello|sehr geehrte|liebe|estimad|cher)\p{L}{0,2} [^.]{1,60}$|(?:yours|kind|best|warm) \w+,?$|subject: |mit freundlichen|ich hoffe|espero que|n'hesitez)/u;

/** Politeness, or the frame of a drafted letter. */
export const isCourtesy = (sentence: string): boolean => COURTESY.test(fold(sentence).replace(/[*_]/g, ""));

/** Words that an answer needs to hold together, or to say what a figure is, and that a passage has no reason to have. */
const GLUE = new Set(
  terms(
    `additionally therefore overall finally furthermore moreover next first second lastly summary conclusion include
    including specifically typically usually generally approximately around various several different example instance
    based according depending hand well like need use make get take cost price fee amount come total together combined
    sum average difference change equal work stand spent paid pay per every thousand million billion percent
    passage provide information answer question suggest appear note worth important main sure can't won't go yes`,
    "english",
  ),
);

/** The words that say what a text is about. Numbers are compared by value instead. */
export const topicOf = (text: string, language: Language): Set<string> =>
  new Set(
    terms(spellInDigits(fold(text), language), language).filter((term) => !/^\d|^[a-z]$/.test(term) && !GLUE.has(term)),
  );
