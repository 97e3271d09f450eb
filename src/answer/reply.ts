import type { ChatReply, Trace } from "../api/chat.ts";
import type { Plan } from "../api/plan.ts";
import type { Asking } from "./asking.ts";
import type { Checked } from "./check/index.ts";
import type { Evidence } from "./gather/evidence.ts";
import { toPassage, toSource } from "./passages/index.ts";

const DROPPED_SHOWN = 10;

/** What the stages came to. Plain chat has neither a plan nor evidence. */
export interface Outcome {
  plan?: Plan;
  evidence?: Evidence;
  checked: Checked;
  timings: Pick<Trace["timings"], "planMs" | "searchMs">;
}

export const blankReply = ({ request, warnings }: Asking): ChatReply => ({
  answer: "",
  mode: "generated",
  plain: request.plain ?? false,
  model: null,
  reasoning: "",
  sources: [],
  citations: [],
  uncited: [],
  context: { used: 0, dropped: 0 },
  coverage: null,
  steps: [],
  warnings,
  notes: [],
  conversationId: null,
  trace: {
    plan: null,
    searchQuery: null,
    messages: [],
    dropped: [],
    window: null,
    promptTokens: null,
    replyTokens: null,
    timings: { searchMs: 0, firstTokenMs: null, totalMs: 0 },
  },
});

export function assemble(asking: Asking, { plan, evidence, checked, timings }: Outcome): ChatReply {
  const blank = blankReply(asking);
  const { by, text, closing, mode, reasoning, sources, citations, uncited, dropped } = checked;
  const { model = null, ...call } = checked.call ?? {};
  const chunks =
    evidence?.kind === "text"
      ? { ...evidence.chunks, read: Math.round(evidence.chunks.read * (checked.shareRead ?? 1)) }
      : null;
  // Small talk and the library's own facts need no model, so they don't complain of its absence.
  const absences = evidence?.kind === "facts" ? [] : asking.warnings;
  return {
    ...blank,
    answer: closing ? `${text}\n\n${closing}` : text,
    mode,
    ...(by === "carrel" && { composed: true }),
    ...(checked.isWeak && { weak: true }),
    model: by === "model" ? model : null,
    reasoning,
    sources: sources.map(toSource),
    citations,
    uncited,
    context: {
      used: by === "refusal" && !model ? 0 : sources.length,
      dropped: chunks ? chunks.all - chunks.read : dropped.length,
      ...(checked.documents && { documents: checked.documents }),
    },
    coverage: chunks && chunks.read / chunks.all,
    warnings: [...new Set([...absences, ...(evidence?.warnings ?? []), ...checked.warnings])],
    notes: closing && chunks ? [] : (evidence?.notes ?? []),
    trace: {
      ...blank.trace,
      ...call,
      plan: plan ?? null,
      searchQuery: evidence?.searchQuery ?? null,
      dropped: dropped.slice(0, DROPPED_SHOWN).map(toPassage),
      timings: { ...blank.trace.timings, ...timings },
    },
  };
}
