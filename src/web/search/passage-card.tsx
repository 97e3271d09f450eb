import type { ComponentChildren, VNode } from "preact";
import type { Passage } from "../../api/search.ts";
import { fold, place } from "../lib/format.ts";
import { openPassage } from "../state/panel.ts";

const words = new Intl.Segmenter(undefined, { granularity: "word" });
/** Shorter words in an alphabet are too common to be worth marking. */
const TELLING = /[\p{L}\p{N}]{4}|\p{N}|[\p{sc=Han}\p{sc=Hangul}\p{sc=Katakana}]/u;

export function PassageCard({ passage, rank, query }: { passage: Passage; rank?: number; query?: string }): VNode {
  return (
    <article class="passage-card">
      <button type="button" onClick={() => openPassage(passage)}>
        {rank && <b>{rank}</b>} <bdi class="clipped">{passage.title}</bdi>
      </button>
      <p class="hint clipped">
        <bdi>{[passage.path !== passage.title && passage.path, place(passage)].filter(Boolean).join(" · ")}</bdi>
      </p>
      <p class="verbatim">{query ? marked(passage.text, query) : passage.text}</p>
    </article>
  );
}

function marked(text: string, query: string): ComponentChildren {
  const asked = Array.from(words.segment(query)).flatMap(({ isWordLike, segment }) => (isWordLike ? segment : []));
  const wanted = new Set(
    asked.filter((word) => asked.length <= 2 || TELLING.test(word) || /^\p{Lu}{2}/u.test(word)).map(fold),
  );
  const pieces: ComponentChildren[] = [];
  let from = 0;
  for (const { segment, index } of words.segment(text)) {
    if (!wanted.has(fold(segment))) continue;
    pieces.push(text.slice(from, index), <mark key={index}>{segment}</mark>);
    from = index + segment.length;
  }
  return [...pieces, text.slice(from)];
}
