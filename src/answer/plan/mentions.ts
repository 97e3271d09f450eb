import type { Entry } from "../../store/finding/catalog.ts";
import { overlaps, type Span } from "../../text/cuts.ts";
import type { Asking } from "../asking.ts";
import { entriesIn } from "../scope.ts";
import type { Wording } from "../words/wording.ts";
import { labelledBy } from "./candidates.ts";
import { type Conditions, readConditions } from "./conditions.ts";
import { fileNames, type Name, partialName, wholeNames } from "./names.ts";
import { type NamedPeriod, readPeriod } from "./period.ts";
import { type NamedPlace, readPlace } from "./place.ts";

/** So many of a period's documents are looked through for one that the question describes. */
const MOST_DATED = 100;

/** All in a question that could point at a part of the library. Whether it does is for the rules to say. */
export interface Mentions {
  /** The question without its file names, its period and its place. */
  rest: Wording;
  files: Name[];
  unknownFiles: Span[];
  /** Names without an ending, or else the words that best describe some documents. */
  names: Name[];
  period: NamedPeriod | null;
  /** Some of the documents of that period, and those of them that the question describes. */
  dated: Entry[];
  datedName: Name | null;
  place: NamedPlace | null;
  conditions: Conditions;
  /** The document that the last answer drew on, if the question says "that paper" or the like. */
  discussed: Name | null;
}

export async function findMentions(asking: Asking, wording: Wording): Promise<Mentions> {
  const candidates = await labelledBy(asking, wording.text);
  const whole = wholeNames(wording, candidates);
  const files = whole.filter(({ form }) => form === "file");
  const unknownFiles = fileNames(wording).filter((name) => !files.some((file) => overlaps(file, name)));
  const unfiled = wording.without(...files, ...unknownFiles);
  const manual = partialName(unfiled, candidates);
  const place = readPlace(unfiled, manual?.form === "described" ? [...files, manual] : files);
  const unplaced = unfiled.without(place ?? undefined);
  const period = await readPeriod(unplaced, asking);
  const rest = unplaced.without(period ?? undefined);
  const dated = period ? await entriesIn(asking, { dated: period }, MOST_DATED) : [];

  const described = place ? partialName(unplaced, candidates) : manual;
  const named = whole.filter((name) => name.form === "whole" && !(place && overlaps(place, name)));
  // "The boiler manual" says more than "boiler" does, unless it fits the same document.
  const saysMore = described && named.every((name) => overlaps(name, described) && !sharesEntry(name, described));
  return {
    rest,
    files,
    unknownFiles,
    names: saysMore ? [described] : named.map((name) => widened(name, described)),
    period,
    dated,
    datedName: partialName(rest, dated),
    place,
    conditions: readConditions(rest, candidates),
    discussed: await discussedIn(asking, rest),
  };
}

async function discussedIn(asking: Asking, wording: Wording): Promise<Name | null> {
  const id = asking.history.cited[0]?.documentId;
  for (const { start, end } of id ? wording.find("pointing") : []) {
    const noun = wording.find("genre", "document").find((each) => each.start === end + 1);
    if (!noun || wording.has("all")) continue;
    const entries = await entriesIn(asking, { documents: [{ id: id ?? "", path: "" }] });
    return entries.length > 0 ? { start, end: noun.end, entries, form: "described" } : null;
  }
  return null;
}

const sharesEntry = (one: Name, other: Name): boolean => one.entries.some((entry) => other.entries.includes(entry));

/** Takes in the words around a whole name that describe the same document, and they may tell it from its namesakes. */
function widened(name: Name, described: Name | null): Name {
  if (!described || !overlaps(name, described) || !sharesEntry(name, described)) return name;
  return {
    start: Math.min(name.start, described.start),
    end: Math.max(name.end, described.end),
    entries: name.entries.filter((entry) => described.entries.includes(entry)),
    form: described.form === "described" ? "described" : "whole",
  };
}
