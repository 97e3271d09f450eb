import type { QueryVector } from "../../search/query-vector.ts";
import type { Language, WeightedWord } from "../../text/terms.ts";
import type { Correction } from "../../text/typos.ts";
import type { Asking } from "../asking.ts";
import type { SourcePassage } from "../passages/index.ts";

/**
 * `faint` is too little to show as excerpts, but worth a model's look, because its reply will be held back and checked.
 */
const STRENGTHS = ["none", "faint", "weak", "strong"] as const;
export type Strength = (typeof STRENGTHS)[number];

export const reaches = (strength: Strength, bar: Strength): boolean =>
  STRENGTHS.indexOf(strength) >= STRENGTHS.indexOf(bar);
export const strongest = (...all: Strength[]): Strength => all.reduce((a, b) => (reaches(a, b) ? a : b), "none");
export const weakest = (...all: Strength[]): Strength => all.reduce((a, b) => (reaches(a, b) ? b : a), "strong");

interface Gathered {
  strength: Strength;
  passages: SourcePassage[];
  /** What was searched for, if anything was. */
  searchQuery: string | null;
  /** How the question was read. */
  notes: string[];
  warnings: string[];
}

/** What a search found, the best first. */
export interface Findings extends Gathered {
  kind: "findings";
  /** To choose sentences by. */
  words: WeightedWord[];
  language: Language;
  corrections: Correction[];
  /** How many of the passages an answer should get, if more than usual. */
  wanted?: number;
  /** The wording that best stands for the question. */
  query: string;
  /** Its vector. Absent when only keywords were searched. */
  vector?: QueryVector;
}

/** Documents or a part of one, in reading order. */
export interface WholeText extends Gathered {
  kind: "text";
  /** As in "page 12 of handbook.pdf". */
  name: string;
  chunks: { read: number; all: number };
}

/** The best lines of every matching document. */
export interface Survey extends Gathered {
  kind: "survey";
  documents: { matched: number; read: number };
  /** What code has found out: a total, the latest, or how many there are. */
  statement: string;
  /** Why that may not be what was asked. */
  doubt?: string;
  /** Which documents gave nothing to go by. */
  gaps: string[];
  /** The sentences to quote when there is no model. Each lies within one of the passages. */
  lines: SourcePassage[];
}

export type Surveyed = Pick<Survey, "passages" | "statement" | "gaps" | "lines">;

/** Kept free in the window for what the model is told of a survey besides its passages. */
export const PREFACE_TOKENS = 150;

/** What Carrel can say by itself. Each line may cite one of the passages, by its index. */
export interface Facts extends Gathered {
  kind: "facts";
  /** `doubt` says why a line may not be what was asked for. */
  lines: { text: string; passage?: number; doubt?: string }[];
}

/** There is nothing to read, for this reason. */
export interface Lack extends Gathered {
  kind: "lack";
  reason: string;
}

export type Evidence = Findings | WholeText | Survey | Facts | Lack;

/** Whether a model's reply must wait for the check before any of it is shown. */
export const isHeldBack = ({ options }: Asking, { strength }: Evidence): boolean =>
  options.refuse && strength !== "strong";

export const NOTHING: Gathered = { strength: "none", passages: [], searchQuery: null, notes: [], warnings: [] };

export const lack = (reason: string): Lack => ({ ...NOTHING, kind: "lack", reason });

export const withRemarks = <E extends Evidence>(evidence: E, { notes = [], warnings = [] }: Partial<Gathered>): E => ({
  ...evidence,
  notes: [...notes, ...evidence.notes],
  warnings: [...warnings, ...evidence.warnings],
});
