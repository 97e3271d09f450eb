import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Citation, Source } from "../../api/chat.ts";
import { summaryOf } from "../../api/verdicts.ts";
import { VerdictLine } from "../answer/verdict.tsx";
import { count } from "../lib/format.ts";
import { openPassage } from "../state/panel.ts";
import type { ChatTurn } from "../state/turn.ts";

/** How many are listed when the answer cites none. */
const NEAREST = 3;
/** A summary may cite hundreds. */
const AT_FIRST = 8;

interface Numbered {
  number: number;
  source: Source;
  citation?: Citation;
}

export function SourceList({ turn }: { turn: ChatTurn }): VNode | null {
  const [showsAll, setShowsAll] = useState(false);
  const cited = numbered(turn).filter(({ citation }) => citation);
  const listed = cited.length > 0 ? cited : numbered(turn).slice(0, NEAREST);
  if (listed.length === 0) return null;
  const label = cited.length > 0 ? "Cited" : "Nearest passages";
  return (
    <div class="row wrap">
      <span class="overline">{label}</span>
      {listed.slice(0, showsAll ? undefined : AT_FIRST).map(({ number, source, citation }) => (
        <button
          key={number}
          type="button"
          class="chip"
          title={source.path}
          onClick={() => openPassage(source, citation)}
        >
          <b>{number}</b> <bdi class="clipped">{source.title}</bdi> {source.page && <small>p. {source.page}</small>}
        </button>
      ))}
      {!showsAll && listed.length > AT_FIRST && (
        <button type="button" class="chip" onClick={() => setShowsAll(true)}>
          {listed.length - AT_FIRST} more
        </button>
      )}
    </div>
  );
}

/** What the checks found, and what was left unread. */
export function CheckSummary({ turn }: { turn: ChatTurn }): VNode | null {
  if (turn.status !== "complete" || turn.mode !== "generated" || turn.plain) return null;
  const { verdict, text } = summaryOf(turn);
  const notes = [
    text,
    turn.context.dropped > 0 && `${count(turn.context.dropped, "passage")} didn't fit`,
    turn.coverage !== null && turn.coverage < 1 && `${Math.floor(turn.coverage * 100)}% of the text was read`,
  ];
  return <VerdictLine verdict={verdict} text={notes.filter(Boolean).join(" · ")} />;
}

/** For the clipboard, where a marker means nothing without its source. */
export function answerWithSources(turn: ChatTurn): string {
  const lines = numbered(turn)
    .filter(({ citation }) => citation)
    .map(({ number, source: { path, page } }) => `[${number}] ${path}${page ? `, page ${page}` : ""}`);
  return [turn.answer, lines.join("\n")].filter(Boolean).join("\n\n");
}

function numbered({ sources, citations }: ChatTurn): Numbered[] {
  return sources.flatMap((source, index) => {
    const number = index + 1;
    return source ? { number, source, citation: citations.find((citation) => citation.source === number) } : [];
  });
}
