import type { Metadata } from "../../api/common.ts";
import type { Corrections, DateFrom } from "../../api/documents.ts";
import type { Dating, Facts } from "../../store/documents/descriptions.ts";
import { DATE_KEYS, readStatedDate } from "../../text/stated-date.ts";
import { nameDate } from "./name-date.ts";
import { textDate } from "./text-date.ts";
import type { Candidate } from "./written-dates.ts";

interface Claim extends Candidate {
  from: DateFrom;
  /** Set if it has a time of day that is too unsure for `readings`. It still orders a day's documents. */
  instant?: string;
}

/** The dates in these are those of their records. */
const UNDATED_TEXT = ["csv", "json", "code", "mbox", "ipynb", "slack", "whatsapp"];

/** Decides a document's date: the first that any source claims, made finer by the later ones that agree with it. */
export function ownDate(facts: Facts): Dating {
  let best = corrected(facts.corrections);
  for (const claim of best ? [] : claims(facts)) {
    best = best ? refined(best, claim) : claim;
    if (best.readings.length === 1 && precision(best) >= "YYYY-MM-DD".length) break;
  }
  if (!best) return { date: facts.uploadedAt, ownDate: null, dateFrom: "upload", unclearDate: null };
  const [reading = "", other] = best.readings;
  // Of 04/05/2026, only the year is sure.
  const own = other ? reading.slice(0, 4) : reading;
  const date = best.instant ?? new Date(own).toISOString();
  return { date, ownDate: own, dateFrom: best.from, unclearDate: other ? best.written : null };
}

const corrected = ({ date, metadata }: Corrections): Claim | undefined =>
  stated(date, "correction") ?? inMetadata(metadata ?? {}, "correction");

/** In the order of trust. The text is searched only if it is needed. */
function* claims({ stated: own, path, opening, format, uploadedAt, corrections }: Facts): Generator<Claim> {
  const kept = Object.entries(own.metadata).filter(([key]) => corrections.metadata?.[key] !== null);
  const inFields = inMetadata(own.metadata, "metadata");
  // The first release stored the metadata's date as the file's.
  const ofFile = own.date === inFields?.instant ? null : own.date;
  const hasHeader = format === "eml" || format === "msg" || format === "markdown";
  const declared =
    inMetadata(Object.fromEntries(kept), "metadata") ?? (hasHeader ? stated(ofFile, "metadata") : undefined);
  if (declared) yield declared;
  const name = nameDate(path, Number.parseInt(uploadedAt, 10) + 1);
  if (name && !name.isWeak) yield { ...name, from: "name" };
  const text = UNDATED_TEXT.includes(format ?? "") ? undefined : textDate(opening);
  if (text) yield { ...text, from: "text" };
  if (name?.isWeak) yield { ...name, from: "name" };
  if (ofFile && !hasHeader) {
    // A property's zone is often missing, and a bare year has been padded to its first moment.
    const day = ofFile.slice(0, ofFile.endsWith("-01-01T00:00:00.000Z") ? 4 : 10);
    yield { readings: [day], written: day, from: "properties", instant: ofFile };
  }
}

function inMetadata(metadata: Metadata, from: DateFrom): Claim | undefined {
  // The uploader's keys come last, and go before the file's.
  const fields = Object.entries(metadata).reverse();
  const values = DATE_KEYS.flatMap((name) => fields.filter(([key]) => key.toLowerCase() === name));
  return values.map(([, value]) => stated(value, from)).find(Boolean);
}

function stated(value: unknown, from: DateFrom): Claim | undefined {
  const written = typeof value === "string" || typeof value === "number" ? String(value) : "";
  const date = readStatedDate(written);
  return date && { readings: [date.own], written, from, instant: date.instant };
}

function refined(best: Claim, next: Claim): Claim {
  const within = (fine: Claim, coarse: Claim): string[] =>
    fine.readings.filter((reading) => coarse.readings.some((start) => reading.startsWith(start)));
  if (precision(next) > precision(best)) {
    const readings = within(next, best);
    return readings.length > 0 ? { ...next, readings } : best;
  }
  const readings = within(best, next);
  return readings.length > 0 ? { ...best, readings } : best;
}

const precision = ({ readings: [first = ""] }: Claim): number => first.length;
