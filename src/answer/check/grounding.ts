import type { Reading } from "../../text/reading.ts";
import { type Language, languageOf, terms } from "../../text/terms.ts";
import { dot } from "../../vectors/vector-math.ts";
import type { Asking } from "../asking.ts";
import { type Evidence, reaches } from "../gather/evidence.ts";
import { withoutMarkers } from "../markdown/markers.ts";
import { chanceFor, embedBeside, nearness } from "../passages/nearness.ts";
import { Wording } from "../words/wording.ts";
import { findClaims } from "./claims.ts";
import { type Figure, type Figures, findFigures, missingFigures } from "./figures.ts";

/** Of the words and figures that the question didn't supply. A paraphrase keeps more, and chance gives fewer. */
const FAIR_SHARE = 0.3;
/** Of a sentence of the reply to one of the passages. */
const NEAR = 0.5;
/** A figure shows nothing if the passages have more than this share of all the numbers of its length. */
const CHANCE_OF_FIGURE = 0.15;
const SENTENCES_IN_A_ROW = 3;
const EMBEDDED = { statements: 4, sentences: 40 };

interface Stretch {
  language: Language;
  terms: Set<string>;
}

interface Statement {
  text: string;
  /** Its words that the question lacks, and how many of them the fullest stretch of a passage has. */
  added: number;
  shared: number;
  figures: { backed: number; unbacked: number };
}

/**
 * Whether a reply as a whole comes from the passages rather than from the model's memory. It is a far lower bar than a
 * claim's, because good models paraphrase and translate.
 */
export async function comesFrom(
  asking: Asking,
  evidence: Evidence,
  reply: string,
  readings: Reading[],
): Promise<boolean> {
  const stretches = readings.flatMap(stretchesOf);
  const known = readings.map(({ label, text, language }) => findFigures(`${label}\n${text}`, language));
  const statements = findClaims(reply).map(({ substance }) => weigh(substance, asking.request.query, stretches, known));
  const sum = (amount: (statement: Statement) => number): number =>
    statements.reduce((all, each) => all + amount(each), 0);
  const [added, shared] = [sum(({ added }) => added), sum(({ shared }) => shared)];
  const [backed, unbacked] = [sum(({ figures }) => figures.backed), sum(({ figures }) => figures.unbacked)];
  const isLikely = reaches(evidence.strength, "weak");
  const language = languageOf(withoutMarkers(reply));
  const isTranslated =
    readings.slice(0, 3).every((reading) => reading.language !== language) || isInOtherScript(reply, readings);

  // A bare "Yes" has nothing to hold against them, and neither has a translation but for its figures.
  if (added + backed + unbacked === 0) return isLikely;
  if (isTranslated && unbacked === 0 && (backed > 0 || isLikely)) return true;
  const share = (shared + backed) / (added + backed + unbacked);
  const isMoreThanChance =
    backed > unbacked || statements.some((each) => each.shared >= 2) || (isLikely && share === 1);
  if (share >= FAIR_SHARE && isMoreThanChance) return true;
  return unbacked === 0 && isNear(asking, evidence, statements, readings);
}

function isInOtherScript(reply: string, readings: Reading[]): boolean {
  const isLatin = (text: string): boolean =>
    (text.match(/\p{sc=Latin}/gu)?.length ?? 0) * 2 >= (text.match(/\p{L}/gu)?.length ?? 0);
  return readings.slice(0, 3).every(({ text }) => isLatin(text) !== isLatin(reply));
}

/** A few sentences in a row, which is as much as one statement draws on. A long passage has most common words by chance. */
function stretchesOf({ sentences, label, language }: Reading): Stretch[] {
  const named = terms(label, language);
  return sentences.map((_, at) => {
    const row = sentences.slice(at, at + SENTENCES_IN_A_ROW);
    return { language, terms: new Set([...named, ...row.flatMap((sentence) => [...sentence.terms])]) };
  });
}

function weigh(text: string, question: string, stretches: Stretch[], known: Figures[]): Statement {
  const bare = Wording.of(text).without("greeting", "farewell", "padding", "manner").text;
  const fits = [...Map.groupBy(stretches, ({ language }) => language)].map(([language, own]) => {
    const added = new Set(terms(bare, language).filter((term) => !/^\d/.test(term))).difference(
      new Set(terms(question, language)),
    );
    return {
      added: added.size,
      shared: own.reduce((most, stretch) => Math.max(most, added.intersection(stretch.terms).size), 0),
    };
  });
  const language = languageOf(text);
  const [stated, asked] = [findFigures(text, language), findFigures(question, language)];
  const unbacked = missingFigures(stated, [asked, ...known]);
  // A long text has most small numbers somewhere.
  const numbers = [...new Set(known.flatMap((figures) => figures.stated.map(({ digits }) => digits)))];
  const isTelling = (figure: Figure): boolean => {
    const { length } = figure.text.replace(/\D/g, "");
    return numbers.filter((digits) => digits.length === length).length <= CHANCE_OF_FIGURE * 10 ** length;
  };
  const backed = missingFigures(stated, [asked]).filter(isTelling).length - unbacked.filter(isTelling).length;
  const [best = { added: 1, shared: 0 }] = fits.sort((a, b) => b.shared - a.shared);
  return { text, ...best, figures: { backed, unbacked: unbacked.length } };
}

async function isNear(
  asking: Asking,
  evidence: Evidence,
  statements: Statement[],
  readings: Reading[],
): Promise<boolean> {
  const query = evidence.kind === "findings" ? evidence.vector : undefined;
  if (!query) return false;
  const said = statements.toSorted((a, b) => b.added - a.added).slice(0, EMBEDDED.statements);
  const sentences = readings.flatMap((reading) => reading.sentences).filter(({ isHeading }) => !isHeading);
  const texts = [...said, ...sentences.slice(0, EMBEDDED.sentences)].map(({ text }) => text);
  const vectors = await embedBeside(asking, query, texts);
  if (!vectors) return false;
  for (const [at, vector] of vectors.slice(0, said.length).entries()) {
    const chance = await chanceFor(asking, texts[at] ?? "", { ...query, vector });
    const best = Math.max(...vectors.slice(said.length).map((other) => dot(vector, other)));
    if (chance !== null && nearness(best, chance) >= NEAR) return true;
  }
  return false;
}
