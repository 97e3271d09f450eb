import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useFollow } from "../lib/hooks.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { QuestionBox } from "../ui/question-box.tsx";
import { ExchangeView } from "./exchange-view.tsx";
import { MAX_QUESTION, useExchanges } from "./exchanges.ts";

interface WidgetProps {
  endpoint: string;
  title: string;
  theme?: string;
}

export function Widget({ endpoint, title, theme }: WidgetProps): VNode {
  // Undefined until it is first opened, so that loading a page doesn't move its focus.
  const [open, setOpen] = useState<boolean>();
  const [draft, setDraft] = useState("");
  const { exchanges, ask, stop } = useExchanges(endpoint);
  const root = useRef<HTMLDivElement>(null);
  const box = useRef<HTMLTextAreaElement>(null);
  const scroller = useFollow(exchanges.length, open === true);
  const running = exchanges.at(-1)?.running;
  useLayoutEffect(() => {
    if (open !== undefined) (box.current ?? root.current?.querySelector("button"))?.focus();
  }, [open]);

  function submit(event: Event): void {
    event.preventDefault();
    if (running || !draft.trim()) return;
    ask(draft.trim());
    setDraft("");
  }

  function onKeyDown(event: KeyboardEvent): void {
    // The page's own shortcuts see the shadow host, not a text field, and would take typed letters.
    event.stopPropagation();
    if (event.key === "Escape" && !event.isComposing) setOpen(false);
  }

  return (
    <div ref={root} class="widget" data-theme={theme} lang="en">
      {open ? (
        <section class="window" role="dialog" aria-label={title} onKeyDown={onKeyDown}>
          <header class="row">
            <h2 class="spacer clipped" dir="auto">
              {title}
            </h2>
            <IconButton icon="close" label="Close" onClick={() => setOpen(false)} />
          </header>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
          <div ref={scroller} class="scroller" role="log" aria-label="Conversation" aria-busy={running} tabIndex={0}>
            <div class="stack">
              <p class="hint">Answers come from this site's documents, and cite them. Your questions aren't stored.</p>
              {exchanges.map((exchange, index) => (
                <ExchangeView key={index} exchange={exchange} />
              ))}
            </div>
          </div>
          <form class="composer row" onSubmit={submit}>
            <QuestionBox
              box={box}
              label="Ask"
              placeholder="Ask a question"
              maxLength={MAX_QUESTION}
              value={draft}
              onInput={setDraft}
            />
            {running ? (
              <IconButton key="stop" icon="stop" look="primary" label="Stop" onClick={stop} />
            ) : (
              <IconButton key="send" icon="send" look="primary" label="Send" type="submit" disabled={!draft.trim()} />
            )}
          </form>
        </section>
      ) : (
        <Button look="primary" icon="chat" onClick={() => setOpen(true)}>
          {title}
        </Button>
      )}
    </div>
  );
}
