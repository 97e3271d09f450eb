import { languageOf, terms } from "../../text/terms.ts";
import { speaksOfArithmetic } from "./arithmetic/derivation.ts";
import { recompute } from "./arithmetic/index.ts";
import type { Claim } from "./claims.ts";
import { compareCode } from "./code.ts";
import { compareCopy } from "./copy.ts";
import { clausesOf, type Fact, factsOf, figuresIn } from "./facts.ts";
import { type Figures, figuresOf, findFigures, missingFigures } from "./figures.ts";
import { type Finding, found } from "./finding.ts";
import type { Match } from "./match.ts";
import { hasStrangeSubject, overlapOf } from "./overlap.ts";
import { cellFor, misplaced, spelling } from "./placement.ts";
import { hasDenial } from "./written-words.ts";

/** A paraphrase keeps more of the passage's words than this, and an invention fewer. */
const ENOUGH_OVERLAP = 0.475;
/** Placing figures takes the square of their number, and a model that loops may write thousands. */
const MOST_PLACED = 40;
const QUALIFIER = /\b(?:than|over|under|above|below|least|most|before|after|by)\b/i;

/** What a claim is read with, besides its passages. */
export interface Setting {
  question: string;
  /** What the answer's earlier statements have rightly worked out. */
  results: Figures[];
}

/** What code can tell of a claim and these passages together, the most alike first. The first rule to find anything decides. */
export function examine(
  claim: Claim,
  matches: Match[],
  setting: Setting,
  near = matches,
): Finding & { overlap: number } {
  const language = matches[0]?.ground.language ?? "english";
  const overlap = overlapOf(claim.substance, `${setting.question} ${claim.context}`, matches, near, language);
  const grounds = matches.map(({ ground }) => ground);
  const finding =
    compareCode(claim, grounds, setting.question) ?? byFigures(claim, matches, setting) ?? byCopy(claim, matches);
  // A right sum may still be said of the wrong thing.
  if (finding && (finding.rule !== "recomputed" || overlap > 0)) return { ...finding, overlap };
  const doubt = (rule: string, problem: string) => ({ ...found("doubtful", rule, problem), isOpen: true, overlap });
  if (hasStrangeSubject(claim.substance, matches, language))
    return doubt("strange subject", "The passage doesn't give this figure for that.");
  if (overlap < ENOUGH_OVERLAP) return doubt("few words", "Too little of it is in the passage.");
  return { ...found("matched", "words"), overlap };
}

function byCopy({ substance, context }: Claim, matches: Match[]): Finding | null {
  const findings = matches.flatMap(({ ground, evidence: [nearest] }) => {
    if (!nearest) return [];
    // A changed party pulls the choice of the nearest sentence its own way, so those as near are tried too.
    const claimed = new Set(terms(substance, ground.language));
    const least = Math.max(2, claimed.intersection(nearest.terms).size - 1);
    const near = ground.sentences.filter((each) => each === nearest || claimed.intersection(each.terms).size >= least);
    return near.flatMap((sentence) => compareCopy(substance, sentence, ground) ?? []);
  });
  // Under "You may not:", an item's own words say the opposite of what is meant.
  if (hasDenial(context, languageOf(context))) return null;
  return findings.find(({ verdict }) => verdict === "confirmed") ?? findings[0] ?? null;
}

function byFigures(claim: Claim, matches: Match[], { question, results }: Setting): Finding | null {
  const grounds = matches.map(({ ground }) => ground);
  const language = grounds[0]?.language ?? "english";
  const claimed = findFigures(claim.substance, language);
  const known = [...grounds.map((ground) => figuresOf(ground, language)), ...results];
  const worked = recompute({ claim, question, grounds, known, language });
  if (worked?.verdict === "confirmed") results.push(claimed);
  if (worked || missingFigures(claimed, []).length === 0) return worked;

  const facts = grounds.flatMap(factsOf);
  const clauses = clausesOf(claim.substance, language).filter((clause) => figuresIn(clause).length > 0);
  const missing = missingFigures(claimed, known);
  const wrongIn = (clause: Fact): Finding[] =>
    figuresIn(clause).flatMap((figure) => misplaced(clause, figure, claimed, facts) ?? []);
  const cells = clauses.map((clause) => cellFor(clause, facts));
  const [wrong] = clauses.filter((_, at) => !cells[at] && claimed.stated.length <= MOST_PLACED).flatMap(wrongIn);
  // A figure that is nowhere in the passage may have been worked out in a way that code can't follow.
  if (wrong && (missing.length === 0 || !speaksOfArithmetic(claim.substance))) return wrong;
  const absent = missingFigures(claimed, [...known, findFigures(question, language)]).find(
    ({ quantity }) => !quantity?.isCount,
  );
  if (absent)
    return found("doubtful", "missing figure", `The passage doesn't have “${spelling(absent, claim.substance)}”.`);
  const isPlain = !QUALIFIER.test(claim.substance) && !hasDenial(claim.substance, language);
  const isAllCells =
    missing.length === 0 && cells.length === clausesOf(claim.substance, language).length && cells.every(Boolean);
  return isPlain && isAllCells ? found("confirmed", "cell", null, cells[0]?.sentence) : null;
}
