import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { api } from "../api.ts";
import { useLoad } from "../lib/hooks.ts";
import { messageOf } from "../lib/http.ts";
import type { SourceTarget } from "../state/panel.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { Notice, Waiting } from "../ui/notice.tsx";
import type { Pdf } from "./pdf.ts";
import { findQuote, splitAtQuote } from "./quote.ts";
import { SavedPassage } from "./text-view.tsx";

const ZOOM_STEP = 1.4;
const MOST_ZOOM = 5;
/** On a phone, a page is drawn this wide at first, because its quote would be too small to read otherwise. */
const READABLE_PX = 560;

export function PdfView({ target, tabs }: { target: SourceTarget; tabs: ComponentChildren }): VNode {
  const [password, setPassword] = useState<string>();
  const { value: pdf, error } = useLoad(
    async (signal) => {
      const [{ openPdf }, data] = await Promise.all([import("./pdf.ts"), api.original(target.documentId, signal)]);
      return openPdf(data, password, signal);
    },
    [password],
  );
  if (pdf && pdf !== "locked") return <Pages pdf={pdf} target={target} tabs={tabs} />;
  return (
    <>
      <div class="row toolbar">{tabs}</div>
      {!pdf && !error && <Waiting>Opening the page</Waiting>}
      {error ? <SavedPassage target={target} reason={`The page couldn't be drawn. ${messageOf(error)}`} /> : null}
      {pdf === "locked" && (
        <>
          <form
            class="row toolbar"
            onSubmit={(event) => {
              event.preventDefault();
              setPassword(String(new FormData(event.currentTarget).get("password")));
            }}
          >
            <input
              class="spacer"
              name="password"
              type="password"
              aria-label="Password"
              placeholder="Password"
              autocomplete="off"
              required
            />
            <Button type="submit">Show the page</Button>
          </form>
          <SavedPassage
            target={target}
            reason={password ? "That password is wrong." : "The original is locked, and Carrel keeps no password."}
          />
        </>
      )}
    </>
  );
}

function Pages({ pdf, target, tabs }: { pdf: Pdf; target: SourceTarget; tabs: ComponentChildren }): VNode {
  const citedPage = target.passage?.page ?? null;
  const [turned, setTurned] = useState<{ from: SourceTarget; page: number }>();
  const page = turned?.from === target ? turned.page : (citedPage ?? 1);
  const turnTo = (wanted: number): void =>
    setTurned({ from: target, page: Math.max(1, Math.min(pdf.pages, Math.round(wanted) || 1)) });
  const [room, setRoom] = useState(0);
  const [chosenZoom, setZoom] = useState<number>();
  const zoom = chosenZoom ?? (room > 0 && citedPage ? Math.max(1, READABLE_PX / room) : 1);
  const scroller = useRef<HTMLElement>(null);
  const quote = splitAtQuote(target);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setRoom(Math.floor(entry?.contentRect.width ?? 0)));
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);

  const {
    value: sheet,
    error,
    loading,
  } = useLoad(
    async (signal) => {
      if (room === 0) return undefined;
      return pdf.draw(
        page,
        Math.floor(room * zoom),
        (items) => (page === citedPage ? findQuote(items, quote) : []),
        signal,
      );
    },
    [page, room, zoom, target],
  );
  const isUnmarked = sheet && !loading && page === citedPage && !sheet.querySelector("mark");

  useLayoutEffect(() => {
    scroller.current?.replaceChildren(sheet ?? "");
    scroller.current?.scrollTo(0, 0);
    sheet?.querySelector("mark")?.scrollIntoView({ block: "center", inline: "center" });
  }, [sheet]);

  return (
    <>
      <div class="row wrap toolbar">
        {tabs}
        <span class="spacer" />
        <div class="row pager">
          <IconButton icon="left" label="Previous page" disabled={page <= 1} onClick={() => turnTo(page - 1)} />
          <input
            type="number"
            aria-label="Page"
            min={1}
            max={pdf.pages}
            value={page}
            onChange={({ currentTarget }) => turnTo(currentTarget.valueAsNumber)}
          />
          <small>of {pdf.pages}</small>
          <IconButton icon="right" label="Next page" disabled={page >= pdf.pages} onClick={() => turnTo(page + 1)} />
          <IconButton
            icon="minus"
            label="Zoom out"
            disabled={zoom <= 1}
            onClick={() => setZoom(Math.max(1, zoom / ZOOM_STEP))}
          />
          <IconButton
            icon="plus"
            label="Zoom in"
            disabled={zoom * ZOOM_STEP > MOST_ZOOM}
            onClick={() => setZoom(zoom * ZOOM_STEP)}
          />
        </div>
      </div>
      {error ? <Notice tone="error" text={`The page couldn't be drawn. ${messageOf(error)}`} /> : null}
      {isUnmarked && (
        <div class="claim">
          <small>These words couldn't be placed on the page:</small>
          <p dir="auto">
            <mark>{quote.quote}</mark>
          </p>
        </div>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <section ref={scroller} class="scroller sheets" aria-label={`Page ${page}`} aria-busy={loading} tabIndex={0} />
    </>
  );
}
