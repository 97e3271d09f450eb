import type { Sentence } from "../../text/reading.ts";
import { type Finding, found, type Ground } from "./finding.ts";
import { type Token, tokenize } from "./written-words.ts";

/** Of a claim's words, in the sentence's order, for it to be a near copy. */
const NEAR = 0.6;
const SHORTEST_COPY = 3;
/** Where more words than this differ, a negation or a name is mostly part of an honest rewording. */
const MOST_CHANGED = 3;
/** A negation within a longer change may belong to a clause of its own. */
const LONGEST_DENIAL = 4;
/** Words that a copy may add or drop. */
const FILLER =
  /^(?:an?|the|is|are|be|that|also|then|and|your|you|its|their|it|them|they|this|these|there|which|so|now|of|additionally|however|finally|next|first|furthermore|der|die|das|el|la|le)$/;
/** Words that a copy can't leave out of the sentence and still say the same. */
const CONDITION =
  /^(?:if|unless|except|without|only|until|provided|whether|false|myth|wenn|falls|ausser|ohne|nur|si|sauf|salvo)$/;
const FORBIDS = /^(?:prohibit|forb[ia]d|ban(?:ned|s)?$|verbot|untersagt|prohibid|interdit|禁)/u;
/** Words that may say the same as a negation, as "failed to" does. They excuse one, and are never taken for one. */
const IMPLIES_DENIAL =
  /^(?:without|un(?!der|til|i)\p{L}{4,}|non|fail|refus|lack|den[iy]|exclu|except|avoid|impossib|free|instead|rather|ohne|sin$|sans$|без|非)/u;
const OPPOSITES = [
  [/^(?:increas|r[io]se|gr[eo]w|higher|more$|above$)/, /^(?:decreas|f[ae]ll|declin|drop|lower|less$|below$)/],
  [/^before$/, /^after$/],
] as const;

/** Where a claim and a sentence differ, between words that they share. */
interface Change {
  ours: Token[];
  theirs: Token[];
}

/** Compares a claim word by word with a sentence. Null if it is no near copy, or differs in ways that words can't settle. */
export function compareCopy(claim: string, sentence: Sentence, ground: Ground): Finding | null {
  const read = (text: string): Token[] => tokenize(text, ground.language).filter(({ folded }) => !FILLER.test(folded));
  const [ours, theirs] = [read(claim), read(sentence.text)];
  const changes = differences(ours, theirs);
  const added = changes.flatMap((change) => change.ours);
  const dropped = changes.flatMap((change) => change.theirs);
  const inner = changes.slice(1, -1).flatMap((change) => change.theirs);
  if (added.length + inner.length === 0 && ours.length >= Math.min(SHORTEST_COPY, theirs.length) && ours.length > 0) {
    const isWhole =
      !dropped.some((token) => isDenial(token) || CONDITION.test(token.folded)) && !sentence.text.endsWith("?");
    if (isWhole) return found("confirmed", "copy", null, sentence);
  }
  const content = (tokens: Token[]): Token[] => tokens.filter(({ isContent }) => isContent);
  const isSwapped = (token: Token): boolean => dropped.some(({ stem }) => stem === token.stem);
  const kept = content(ours).length - content(added).filter((token) => !isSwapped(token)).length;
  if (kept < 2 || kept < NEAR * content(ours).length || content(inner).length > MOST_CHANGED) return null;

  // Only what is next to the copied stretch counts: a negation elsewhere in the sentence is about something else.
  const near = changes.map(({ ours, theirs }, at) => ({
    ours,
    theirs:
      at === 0 ? theirs.slice(-2 - ours.length) : at === changes.length - 1 ? theirs.slice(0, 1 + ours.length) : theirs,
  }));
  if (content(added).length <= 1 && (isReversed(near, ours, theirs) || liftsBan(ours, theirs)))
    return found("doubtful", "reversed copy", "The passage seems to say the opposite.", sentence);
  const party = changedParty(changes, ground, read) ?? (claim.includes(", ") ? undefined : exchanged(ours, theirs));
  return party ? found("doubtful", "changed party", `The passage doesn't say this of “${party}”.`, sentence) : null;
}

const isDenial = ({ denies, folded }: Token): boolean => denies || FORBIDS.test(folded);

/** "Not prohibited" beside "prohibited". Each has a denial, so counting them shows nothing. */
function liftsBan(ours: Token[], theirs: Token[]): boolean {
  const [claimed, stated] = [ours, theirs].map((tokens) =>
    tokens.flatMap(({ folded }, at) => (FORBIDS.test(folded) ? Boolean(tokens[at - 1]?.denies) : [])),
  );
  return claimed?.length === 1 && stated?.length === 1 && claimed[0] !== stated[0];
}

/** Whether one side alone has a denial where the two differ, or each has the opposite of the other's word. */
function isReversed(changes: Change[], ours: Token[], theirs: Token[]): boolean {
  const whole: Change = { ours, theirs };
  const has = (tokens: Token[], pattern: RegExp): boolean => tokens.some(({ folded }) => pattern.test(folded));
  const deniesAlone = (side: keyof Change, other: keyof Change): boolean =>
    changes.some((change) => change[side].length <= LONGEST_DENIAL && change[side].some(isDenial)) &&
    !whole[other].some(isDenial) &&
    !changes.some((change) => has(change[other], IMPLIES_DENIAL));
  const turns = (from: RegExp, to: RegExp): boolean =>
    changes.some((change) => has(change.theirs, from) && has(change.ours, to)) && !has(theirs, to) && !has(ours, from);
  return (
    deniesAlone("ours", "theirs") ||
    deniesAlone("theirs", "ours") ||
    OPPOSITES.some(([up, down]) => turns(up, down) || turns(down, up))
  );
}

/** A name that stands where the sentence has another, two parties that have changed places, or a subject from elsewhere. */
function changedParty(changes: Change[], ground: Ground, read: (text: string) => Token[]): string | undefined {
  const content = (tokens: Token[]): Token[] => tokens.filter(({ isContent, text }) => isContent && !/^\d/.test(text));
  const swaps = changes.map(({ ours, theirs }, at) => ({
    ours: content(ours),
    theirs:
      at === 0 ? content(theirs).slice(-2) : at === changes.length - 1 ? content(theirs).slice(0, 2) : content(theirs),
  }));
  const made = swaps.filter(({ ours }) => ours.length > 0);
  const stems = (tokens: Token[]): string => tokens.map(({ stem }) => stem).join(" ");
  const isName = ({ text }: Token): boolean => /^[\p{Lu}\p{Lo}]/u.test(text);
  const passage = read(ground.text);
  const swap = made.find(({ ours, theirs }, at) => {
    if (theirs.length === 0 || ours.length > 4) return false;
    const other = made[1 - at];
    if (made.length === 2 && other) return stems(other.theirs) === stems(ours) && stems(other.ours) === stems(theirs);
    if (made.length > 1) return false;
    if (ours.some(({ stem }) => theirs.some((token) => token.stem.startsWith(stem) || stem.startsWith(token.stem))))
      return false;
    const [isSubject, isLast] = [swaps[0] === made[0], swaps.at(-1) === made[0]];
    const isElsewhere = stems(passage).includes(stems(ours));
    // Most ordinary Chinese words have only two characters.
    const areNames = ours.every(isName) && theirs.some(isName) && ours.map(({ text }) => text).join("").length > 2;
    const place = swaps.findIndex((each) => each.ours.length > 0);
    const isExact = changes.every(
      (change, i) =>
        i === place || change.ours.length + (i > 0 && i < changes.length - 1 ? change.theirs.length : 0) === 0,
    );
    const replaced = changes[place]?.theirs ?? [];
    if (!isExact || changes[place]?.ours.length !== ours.length) return false;
    // A sentence's first word has a capital anyway, so a subject must take the place of the whole of another.
    if (isSubject)
      return replaced.length <= ours.length + 1 && replaced.length === theirs.length && (isElsewhere || areNames);
    return areNames && (isLast ? replaced.slice(0, 1) : theirs).every(isName);
  });
  return swap?.ours.map(({ text }) => text).join(swap.ours.every(({ text }) => text.length === 1) ? "" : " ");
}

/** The first of two words that have changed places around others, in what is otherwise a copy. A list's may. */
function exchanged(ours: Token[], theirs: Token[]): string | undefined {
  for (let from = 0; from + ours.length <= theirs.length; from++) {
    const [one = 0, other = 0, ...more] = ours.flatMap(({ stem }, at) => (stem === theirs[from + at]?.stem ? [] : at));
    const isCrossed = ours[one]?.stem === theirs[from + other]?.stem && ours[other]?.stem === theirs[from + one]?.stem;
    const areWords = [one, other].every((at) => /^\p{L}/u.test(ours[at]?.text ?? ""));
    if (more.length === 0 && areWords && other - one > 1 && isCrossed && ours[one + 1]?.folded !== "or")
      return ours[one]?.text;
  }
  return undefined;
}

/** The gaps of a longest common subsequence, the empty ones too. The first and last are what lies outside it. */
function differences(ours: Token[], theirs: Token[]): Change[] {
  const width = theirs.length + 1;
  const lengths = new Uint16Array((ours.length + 1) * width);
  const longest = (i: number, j: number): number => lengths[i * width + j] ?? 0;
  const isSame = (i: number, j: number): boolean => ours[i]?.stem === theirs[j]?.stem;
  for (let i = ours.length - 1; i >= 0; i--) {
    for (let j = theirs.length - 1; j >= 0; j--)
      lengths[i * width + j] = isSame(i, j)
        ? longest(i + 1, j + 1) + 1
        : Math.max(longest(i + 1, j), longest(i, j + 1));
  }
  const changes: Change[] = [];
  let [i, j, fromI, fromJ] = [0, 0, 0, 0];
  while (i < ours.length && j < theirs.length) {
    // The first shared word is taken as late as can be, so that the copied stretch is tight.
    if (isSame(i, j) && (changes.length > 0 || longest(i, j + 1) < longest(i, j))) {
      changes.push({ ours: ours.slice(fromI, i++), theirs: theirs.slice(fromJ, j++) });
      [fromI, fromJ] = [i, j];
    } else if (longest(i, j + 1) >= longest(i + 1, j)) j++;
    else i++;
  }
  return [...changes, { ours: ours.slice(fromI), theirs: theirs.slice(fromJ) }];
}
