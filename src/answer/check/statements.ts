import type { ChatReply, Citation } from "../../api/chat.ts";
import { isSupported, strongestOf } from "../../api/verdicts.ts";
import type { Sentence } from "../../text/reading.ts";
import { type Row, rowAt, rowNamedBy, rowsIn } from "../passages/rows.ts";
import { type Claim, findClaims } from "./claims.ts";
import { afterDeclining, declines } from "./declined.ts";
import { examine, type Setting } from "./examine.ts";
import type { Finding, Ground } from "./finding.ts";
import { type Match, matchAll } from "./match.ts";
import { topicOf } from "./remarks.ts";

/** How many of the most alike passages are tried for a sentence without a marker. */
const CANDIDATES = 4;
/** Fewer words of substance make a remark, such as "That's all", rather than a statement. */
const STATEMENT_WORDS = 3;

export type Examined = Finding & { overlap: number; match: Match };

export interface Statement {
  claim: Claim;
  /** One for each passage that it cites, or most resembles. */
  findings: Examined[];
  /** The passages that it may rest on. */
  near: Match[];
}

/**
 * Holds each statement of an answer against the passages that it cites or, if it cites none, most resembles. `declined`
 * is whether the answer begins by saying that they don't hold the answer.
 */
export function examineAnswer(
  answer: string,
  grounds: Ground[],
  question: string,
): { statements: Statement[]; declined: boolean } {
  const setting: Setting = { question, results: [] };
  const statements: Statement[] = [];
  let declined = false;
  for (let claim of findClaims(answer)) {
    let matches = matchAll(claim.substance, grounds);
    if (!claim.code && declines(claim.substance, mostAlike(matches)[0]?.evidence[0]?.text ?? "")) {
      declined ||= statements.every(isUncited);
      const substance = afterDeclining(claim.substance);
      if (!substance || declines(substance, "")) continue;
      claim = { ...claim, substance };
      matches = matchAll(substance, grounds);
    }
    const named = (claim.sources.length > 0 ? claim.sources : claim.inherited).flatMap(
      (source) => matches[source - 1] ?? [],
    );
    const near = claim.sources.length > 0 ? named : mostAlike(named.length > 0 ? named : matches);
    const findings =
      claim.sources.length > 0 ? ofMarked(claim, near, matches, setting) : ofUnmarked(claim, near, setting);
    const statement = { claim, findings, near };
    const isRemark =
      topicOf(claim.substance, grounds[0]?.language ?? "english").size < STATEMENT_WORDS && !/\d/.test(claim.substance);
    const says =
      claim.sources.length > 0 ||
      claim.code ||
      !isRemark ||
      findings.some(({ match }) => match.shared.size >= (claim.context ? 1 : 2));
    if (says) statements.push(statement);
  }
  return { statements, declined };
}

function ofMarked(claim: Claim, cited: Match[], matches: Match[], setting: Setting): Examined[] {
  return together(claim, cited, setting).map((finding) => {
    if (isSupported(finding.verdict)) return finding;
    const others = mostAlike(matches).filter(
      (match) => !cited.includes(match) && match.likeness >= finding.match.likeness,
    );
    const backer = others.find((match) => isSupported(examine(claim, [match], setting).verdict));
    return backer
      ? { ...finding, problem: `${finding.problem} Source ${backer.ground.source} seems to have it.` }
      : finding;
  });
}

function ofUnmarked(claim: Claim, alike: Match[], setting: Setting): Examined[] {
  // A passage that is much less alike must not excuse a sentence that the closest one contradicts.
  const rivals = alike.filter(
    ({ likeness, ground }) => ground.computed || likeness >= (alike[0]?.likeness ?? 0) * 0.75,
  );
  const alone = rivals.map((match) => ({ ...examine(claim, [match], setting, alike), match }));
  const best =
    alone.find(({ verdict }) => verdict === "confirmed") ?? alone.find(({ verdict }) => verdict === "matched");
  if (best) return [best];
  // Its figures may come from two passages.
  const pair = alike.slice(0, 2);
  const joined = alone[0]?.rule === "missing figure" ? examine(claim, pair, setting, alike) : undefined;
  return joined && isSupported(joined.verdict) ? pair.map((match) => ({ ...joined, match })) : alone.slice(0, 1);
}

/** A sentence may join facts from several passages, none of which backs all of it. */
function together(claim: Claim, cited: Match[], setting: Setting): Examined[] {
  const alone = cited.map((match) => ({ ...examine(claim, [match], setting), match }));
  if (cited.length < 2 || alone.every(({ verdict }) => isSupported(verdict))) return alone;
  const joined = examine(claim, mostAlike(cited, cited.length), setting);
  const backers = alone.filter(({ verdict }) => isSupported(verdict));
  const backed = new Set(backers.flatMap(({ match }) => [...match.shared]));
  return alone.map((finding) => {
    const contributes = !backers.includes(finding) && finding.match.shared.difference(backed).size > 0;
    return contributes ? { ...joined, match: finding.match } : finding;
  });
}

const mostAlike = (matches: Match[], most = CANDIDATES): Match[] =>
  matches.toSorted((a, b) => b.likeness - a.likeness).slice(0, most);

/** It has no marker, and no passage resembles it. One that resembles a passage and differs is cited, to show the difference. */
const isUncited = ({ claim, findings }: Statement): boolean =>
  claim.sources.length + claim.inherited.length === 0 &&
  findings.every(({ verdict, match }) => verdict === "doubtful" && (match.shared.size < 2 || match.likeness < 0.8));

export const verdictOf = ({ findings }: Statement): Citation["verdict"] =>
  strongestOf(findings.map(({ verdict }) => verdict));

/** In a table it is a whole row, and the one that the claim names, where another may share as many words. */
function quoteFor(claim: Claim, ground: Ground, deciding?: Sentence, nearest?: Sentence): Row | Sentence | undefined {
  const rows = rowsIn(ground.text);
  const sentence = deciding ?? nearest;
  const row = sentence && rowAt(rows, sentence.start);
  if (!row) return sentence;
  return deciding ? row : (rowNamedBy(`${claim.context} ${claim.substance}`, rows) ?? row);
}

export function toCitations(statements: Statement[]): Pick<ChatReply, "citations" | "uncited"> {
  const citations = statements
    .filter((statement) => !isUncited(statement))
    .flatMap(({ claim, findings }) =>
      findings.map(({ verdict, problem, quote: deciding, match: { ground, evidence } }): Citation => {
        const quote = quoteFor(
          claim,
          ground,
          ground.sentences.find((sentence) => sentence === deciding),
          evidence[0],
        );
        return {
          source: ground.source,
          claim: claim.text,
          quote: quote?.text ?? "",
          verdict,
          supported: isSupported(verdict),
          problem,
          marked: claim.sources.length > 0,
          claimStart: claim.start,
          claimEnd: claim.end,
          quoteStart: ground.offset + (quote?.start ?? 0),
          quoteEnd: ground.offset + (quote?.end ?? 0),
        };
      }),
    );
  return { citations, uncited: statements.filter(isUncited).map(({ claim: { start, end } }) => ({ start, end })) };
}
