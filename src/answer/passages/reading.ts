import { type Reading, readText } from "../../text/reading.ts";
import { captionOf } from "../prompt/messages.ts";
import type { SourcePassage } from "./index.ts";

const readings = new WeakMap<SourcePassage, Reading>();

/** Excerpts, the reminder and the check all read the same passages, so each is taken apart once. */
export function readPassage(passage: SourcePassage): Reading {
  const reading = readings.get(passage) ?? readText(passage.text, captionOf(passage), passage.start);
  readings.set(passage, reading);
  return reading;
}
