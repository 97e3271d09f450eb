import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Citation } from "../../api/chat.ts";
import type { PublicSource } from "../../api/public.ts";
import { summaryOf } from "../../api/verdicts.ts";
import { AnswerText } from "../answer/answer-text.tsx";
import { AnswerKind, Verdict, VerdictLine } from "../answer/verdict.tsx";
import { place, safeUrl } from "../lib/format.ts";
import { Notice, Waiting } from "../ui/notice.tsx";
import { splitAtQuote } from "../viewer/quote.ts";
import type { Exchange } from "./exchanges.ts";

interface Opened {
  passage: PublicSource;
  citation?: Citation;
}

export function ExchangeView({ exchange }: { exchange: Exchange }): VNode {
  const { question, answer, mode, sources, running, error } = exchange;
  const summary = mode === "generated" && !running && !error && summaryOf(exchange);
  const [opened, setOpened] = useState<Opened>();
  const toggle = (passage: PublicSource, citation?: Citation): void =>
    setOpened(opened?.passage === passage && opened.citation === citation ? undefined : { passage, citation });
  return (
    <article class="stack">
      <p class="asked verbatim">{question}</p>
      {answer && (
        <div class={`answer ${mode}`}>
          <AnswerKind reply={exchange} />
          {/* The server's own wording offers the nearest passages, which visitors aren't given. */}
          {mode !== "no_answer" && (
            <AnswerText reply={exchange} sources={sources} opened={opened?.citation} onOpen={toggle} />
          )}
          {summary && <VerdictLine {...summary} />}
        </div>
      )}
      {running && !answer && <Waiting>Reading</Waiting>}
      {error && <Notice tone="error" text={error} />}
      {opened && <CitedPassage {...opened} />}
    </article>
  );
}

function CitedPassage({ passage, citation }: Opened): VNode {
  const ref = useRef<HTMLElement>(null);
  useLayoutEffect(() => void ref.current?.scrollIntoView({ block: "nearest" }), [passage, citation]);
  const { lead, quote, rest } = splitAtQuote({ passage, citation });
  const href = safeUrl(passage.url);
  return (
    <section ref={ref} class="cited" aria-label="Cited passage">
      <strong dir="auto">
        {href ? (
          <a href={href} target="_blank" rel="noopener noreferrer">
            {passage.title}
          </a>
        ) : (
          passage.title
        )}
      </strong>{" "}
      <bdi class="hint">{place(passage)}</bdi>
      <p class="verbatim">
        {lead}
        <mark>{quote}</mark>
        {rest}
      </p>
      {citation && <Verdict citation={citation} />}
    </section>
  );
}
