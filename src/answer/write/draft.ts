import type { Citation, Trace } from "../../api/chat.ts";
import type { SourcePassage } from "../passages/index.ts";

/** An answer that nobody has checked yet. */
export interface Draft {
  by: "model" | "excerpts" | "carrel" | "refusal";
  text: string;
  reasoning: string;
  /** `[n]` in the text means `sources[n - 1]`. */
  sources: SourcePassage[];
  /** Of what Carrel put together itself. A model's are for the check to find. */
  citations: Citation[];
  /** What didn't fit the window. */
  dropped: SourcePassage[];
  warnings: string[];
  /** Carrel's own words after the text, which aren't checked. */
  closing?: string;
  isWeak?: boolean;
  /** When each matching document was to be read. */
  documents?: { matched: number; read: number };
  /** Of a whole text, the share that there was time for. */
  shareRead?: number;
  call?: { model: string } & Pick<Trace, "messages" | "window" | "promptTokens" | "replyTokens" | "cutOff">;
}

export const draftOf = (by: Draft["by"], text: string, more: Partial<Draft> = {}): Draft => ({
  by,
  text,
  reasoning: "",
  sources: [],
  citations: [],
  dropped: [],
  warnings: [],
  ...more,
});

const NEAREST_OFFERED = 3;

/** The sources are only the nearest passages, and nothing cites them. */
export const refusal = (nearest: SourcePassage[], shown = NEAREST_OFFERED): Draft =>
  draftOf(
    "refusal",
    `Your documents don't seem to cover this.${nearest.length > 0 ? " The nearest passages are listed, in case they help." : ""}`,
    { sources: nearest.slice(0, shown) },
  );
