import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { api } from "../api.ts";
import { useLoad } from "../lib/hooks.ts";
import { messageOf } from "../lib/http.ts";
import type { SourceTarget } from "../state/panel.ts";
import { Button } from "../ui/button.tsx";
import { Notice, Waiting } from "../ui/notice.tsx";
import { splitAtQuote } from "./quote.ts";

/** A book is too much to lay out at once, so this many characters are shown on each side, and more on request. */
const STRETCH = 20_000;

/** The extracted text, scrolled to the highlight. */
export function TextView({ target }: { target: SourceTarget }): VNode {
  const { value: text, error } = useLoad((signal) => api.text(target.documentId, signal), []);
  if (error) return <SavedPassage target={target} reason={messageOf(error)} />;
  if (text === undefined) return <Waiting>Opening</Waiting>;
  const { passage, citation } = target;
  // The document may have been replaced since the answer was given.
  const start = !passage
    ? 0
    : text.startsWith(passage.text, passage.start)
      ? passage.start
      : text.indexOf(passage.text);
  if (start < 0)
    return <SavedPassage target={target} reason="The document has changed, and no longer has this passage." />;
  const [before, after] = [text.slice(0, start), text.slice(start + (passage?.text.length ?? 0))];
  return <Reading key={`${start} ${citation?.quoteStart}`} before={before} target={target} after={after} />;
}

/** The passage as the answer had it, for when the document can't be shown. */
export function SavedPassage({ target, reason }: { target: SourceTarget; reason: string }): VNode {
  if (!target.passage) return <Notice tone="warning" text={reason} />;
  return (
    <>
      <Notice tone="warning" text={`${reason} This is the passage as it was found.`} />
      <Reading before="" target={target} after="" />
    </>
  );
}

function Reading({ before, target, after }: { before: string; target: SourceTarget; after: string }): VNode {
  const [reach, setReach] = useState({ back: STRETCH, on: STRETCH });
  const scroller = useRef<HTMLElement>(null);
  const heightBelow = useRef(0);
  useLayoutEffect(() => scroller.current?.querySelector("mark")?.scrollIntoView({ block: "center" }), [target]);
  useLayoutEffect(() => {
    if (heightBelow.current) scroller.current?.scrollTo(0, scroller.current.scrollHeight - heightBelow.current);
  }, [reach.back]);

  function showEarlier(): void {
    heightBelow.current = (scroller.current?.scrollHeight ?? 0) - (scroller.current?.scrollTop ?? 0);
    setReach({ ...reach, back: reach.back * 2 });
  }

  const { lead, quote, rest } = splitAtQuote(target);
  const from = before.length > reach.back ? cutNear(before, before.length - reach.back) : 0;
  const to = after.length > reach.on ? cutNear(after, reach.on) : after.length;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section ref={scroller} class="scroller reading" aria-label="Extracted text" tabIndex={0}>
      {from > 0 && <Button onClick={showEarlier}>Show earlier text</Button>}
      <p class="verbatim">
        {before.slice(from)}
        <span class="passage">
          {lead}
          {quote && <mark>{quote}</mark>}
          {rest}
        </span>
        {after.slice(0, to)}
      </p>
      {to < after.length && <Button onClick={() => setReach({ ...reach, on: reach.on * 2 })}>Show more text</Button>}
    </section>
  );
}

/** The next line's start if one is near, and never the middle of a character. */
function cutNear(text: string, at: number): number {
  const lineEnd = text.slice(at, at + 2000).indexOf("\n");
  return at + (lineEnd >= 0 ? lineEnd + 1 : Number(/[\udc00-\udfff]/.test(text.charAt(at))));
}
