import type { Language } from "../../../text/terms.ts";
import type { Claim } from "../claims.ts";
import { clausesOf, factsOf, namesIn } from "../facts.ts";
import { type Figures, findFigures, missingFigures, type Quantity } from "../figures.ts";
import { type Finding, found, type Ground } from "../finding.ts";
import { hasDenial } from "../written-words.ts";
import { derive, operandsFor } from "./derivation.ts";
import { asWritten, inPlaceOf, isRough, states } from "./rounding.ts";
import { findEquations } from "./working.ts";

interface Sum {
  claim: Claim;
  question: string;
  grounds: Ground[];
  /** The passages' figures, and what the answer has already worked out. */
  known: Figures[];
  language: Language;
}

/** What working may bring of its own: a count of items, a calendar's numbers, a change of scale. */
const CONSTANT = /^(?:\d|1[0-2]|24|30|52|60|100|365|1000)$/;

/** Checks a figure that was worked out, by Carrel or by the model. Null if the claim has none that code can follow. */
export function recompute(sum: Sum): Finding | null {
  const finding = fromComputed(sum) ?? fromWorking(sum) ?? fromFigures(sum);
  const isDenied = hasDenial(sum.claim.substance, sum.language);
  return finding?.verdict === "confirmed" && isDenied ? { ...finding, verdict: "matched" } : finding;
}

/** A result that Carrel itself worked out from a table. It may have a figure for each of several groups. */
function fromComputed({ claim: { substance }, question, grounds, known, language }: Sum): Finding | null {
  const computed = grounds.find((ground) => ground.computed)?.computed;
  if (!computed) return null;
  const parts = computed.result.split("\n").flatMap((line) => clausesOf(line, language));
  const groups = parts.reduce((all, { names }) => all.union(names), new Set<string>());
  const setting = findFigures(`${question}\n${computed.operation}\n${computed.rows}`, language);
  let isStated = false;
  for (const clause of clausesOf(substance, language)) {
    const named = clause.names.intersection(groups);
    const own = parts.filter(({ names }) => !names.isDisjointFrom(named));
    const results = (own.some(({ figures }) => figures.stated.length > 0) ? own : parts).flatMap(
      ({ figures }) => figures.stated,
    );
    const isResult = (stated?: Quantity): boolean =>
      !!stated &&
      results.some(({ digits, scale }) => states(stated, (Number(digits) * scale) / stated.scale, isRough(substance)));
    isStated ||=
      clause.figures.stated.some(isResult) || (results.length === 0 && named.size > 0 && named.size === groups.size);
    const others = missingFigures(clause.figures, [setting]).filter(({ quantity }) => !isResult(quantity));
    const [wrong] = others.filter(({ quantity, kind }) => quantity && kind !== "date");
    const isElsewhere = missingFigures(clause.figures, known).every(({ text }) => text !== wrong?.text);
    if (wrong && results.length === 1 && !isStated && (!isElsewhere || parts.length > 1))
      return found(
        "contradicted",
        "computed",
        `Carrel worked out ${own[0]?.text.trim() ?? computed.result}, not “${wrong.text}”.`,
      );
    if (
      others.length > 0 &&
      missingFigures(clause.figures, [setting, ...parts.map(({ figures }) => figures)]).some(
        ({ quantity }) => !isResult(quantity),
      )
    )
      return null;
  }
  return isStated ? found("confirmed", "computed") : null;
}

function fromWorking({ claim: { substance }, question, known, language }: Sum): Finding | null {
  const equations = findEquations(substance);
  const wrong = equations.find(({ isRight }) => !isRight);
  if (wrong)
    return found(
      "contradicted",
      "working",
      `The working comes to ${inPlaceOf(wrong.result, wrong.right)}, not ${asWritten(wrong.result)}.`,
    );
  if (equations.length === 0) return null;
  const results: Figures = { dates: [], stated: equations.map(({ result }) => result), implied: [] };
  const isConstant = (digits = ""): boolean =>
    CONSTANT.test(digits) &&
    equations.some(({ operands }) => operands.some((each) => each.replace(/\D/g, "") === digits));
  // Working often leaves out the scale that the passage gives its figures.
  const numerals = new Set(known.flatMap(({ stated }) => stated.map(({ digits }) => digits)));
  // A result is known once its working is, and a link in the middle of a chain needs no source.
  const claimed = findFigures(substance.replace(/=[^=]*(?==)/g, " ").replace(/(?<=\d)(?=[-/])/g, " ; "), language);
  const missing = missingFigures(claimed, [...known, results, findFigures(question, language)]).find(
    ({ quantity }) => !isConstant(quantity?.digits) && !numerals.has(quantity?.digits ?? ""),
  );
  if (missing) return found("doubtful", "missing figure", `The passage doesn't have “${missing.text}”.`);
  // Small numbers alone tie it to no passage.
  const isTied = equations.some(({ operands }) =>
    operands.some((each) => missingFigures(findFigures(each, language), known).length === 0),
  );
  return isTied ? found("confirmed", "recomputed") : null;
}

/** Figures of any unit may give a percentage. Any other result comes from those of its own unit, if it states one. */
function mayGive(operand: Quantity, result: Quantity): boolean {
  if (result.unit === "percent") return true;
  return result.unit ? operand.unit === result.unit : operand.unit !== "percent";
}

function fromFigures({ claim: { substance, context }, question, grounds, known, language }: Sum): Finding | null {
  const claimed = findFigures(substance, language);
  const asked = findFigures(question, language);
  const missing = missingFigures(claimed, [...known, asked]).filter(({ quantity }) => !quantity?.isCount);
  const result = missing.at(-1)?.quantity;
  // A second unknown figure can only be a count: "For 6 months it is £11,100".
  const count = missing.length === 2 ? missing[0]?.quantity : undefined;
  const [wanted, times] =
    count && result && Number(count.digits) > Number(result.digits) ? [count, result] : [result, count];
  if (
    !wanted ||
    missing.length > (times && CONSTANT.test(times.digits) ? 2 : 1) ||
    missing.some(({ kind }) => kind === "date" && !/\d{4}/.test(wanted.text))
  )
    return null;

  const isYear = ({ text, unit }: Quantity): boolean => !unit && /^(?:19|20)\d\d$/.test(text);
  const fits = (each: Quantity): boolean => each !== wanted && !isYear(each) && !each.isCount && mayGive(each, wanted);
  const own = namesIn(`${context} ${substance}`, language);
  const facts = grounds.flatMap(factsOf);
  const isNamed = facts.some(({ names }) => !names.isDisjointFrom(own));
  const names = isNamed ? own : namesIn(question, language);
  const named = operandsFor(
    names,
    facts,
    (each) =>
      fits(each) ||
      (!each.unit && !isYear(each) && facts.some(({ cell, figures }) => cell && figures.stated.includes(each))),
  );
  const shown = claimed.stated.filter((each) => fits(each) && each !== times);
  const counts = [...claimed.stated, ...asked.stated].filter(
    (each) => each !== wanted && !isYear(each) && each.unit !== wanted.unit,
  );
  const wording = `${question} ${context} ${substance}`;
  const derivations = [
    ...(shown.length >= 2 ? derive(wording, wanted, shown, []) : []),
    ...derive(wording, wanted, named, counts),
  ];

  // A table states its scale once, so the result may be in that scale or in none.
  const valuesOf = (value: number): number[] => [
    value / wanted.scale,
    ...(wanted.scale > 1 ? [value, value / 1e3] : []),
  ];
  const right = derivations.find(({ value }) =>
    valuesOf(value).some((each) => states(wanted, each, isRough(substance))),
  );
  if (right) return found("confirmed", "recomputed", null, right.sentence);
  const distance = (value: number): number => Math.abs(Math.log(Math.abs(value) / Number(wanted.digits)));
  const [meant] = derivations
    .filter(({ isCertain }) => isCertain)
    .flatMap((each) => valuesOf(each.value).map((value) => ({ ...each, value })))
    .sort((a, b) => distance(a.value) - distance(b.value));
  // A figure that is far off was more likely got in some other way.
  if (!meant || times || distance(meant.value) > Math.log(1.5)) return null;
  return found(
    "contradicted",
    "derived",
    `${meant.working} comes to ${inPlaceOf(wanted, Math.abs(meant.value))}, not ${asWritten(wanted)}.`,
    meant.sentence,
  );
}
