import type { VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Citation, Source } from "../../api/chat.ts";
import { place } from "../lib/format.ts";
import { Icon } from "../ui/icon.tsx";
import { Verdict } from "./verdict.tsx";

export type Cited = Pick<Source, "title" | "page" | "heading" | "text" | "computed">;

interface CitationButtonProps {
  number: number;
  source: Cited | null;
  /** Absent until the answer has been checked. */
  citation?: Citation;
  current: boolean;
  onOpen(): void;
}

const GAP_PX = 8;

export function CitationButton({ number, source, citation, current, onOpen }: CitationButtonProps): VNode {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const id = useId();
  const hide = (): void => setAnchor(null);
  return (
    <span class="citation-holder" onPointerLeave={hide}>
      <button
        type="button"
        class={`citation ${citation?.verdict ?? ""}`}
        aria-label={`Source ${number}`}
        aria-describedby={anchor ? id : undefined}
        aria-current={current}
        disabled={!source}
        onPointerEnter={({ currentTarget, pointerType }) =>
          pointerType === "mouse" && !current && setAnchor(currentTarget)
        }
        onFocus={({ currentTarget }) => currentTarget.matches(":focus-visible") && setAnchor(currentTarget)}
        onBlur={hide}
        onClick={() => {
          hide();
          onOpen();
        }}
      >
        {number}
        {citation?.verdict === "confirmed" && <Icon name="check" />}
      </button>
      {anchor && source && <Preview id={id} anchor={anchor} source={source} citation={citation} onDismiss={hide} />}
    </span>
  );
}

interface PreviewProps {
  id: string;
  anchor: HTMLElement;
  source: Cited;
  citation?: Citation;
  onDismiss(): void;
}

/** A popover, so that no table or scroller clips it. */
function Preview({ id, anchor, source, citation, onDismiss }: PreviewProps): VNode {
  const ref = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const preview = ref.current;
    if (!preview) return;
    const position = (): void => placeBeside(anchor, preview);
    preview.showPopover();
    position();
    addEventListener("scroll", position, true);
    return () => removeEventListener("scroll", position, true);
  }, [anchor, citation]);
  useEffect(() => {
    const onKey = ({ key }: KeyboardEvent): unknown => key === "Escape" && onDismiss();
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, []);
  return (
    <span ref={ref} id={id} class="preview" role="tooltip" popover="manual" dir="ltr">
      <span class="preview-title">
        <bdi>{source.title}</bdi> <bdi class="muted">{place(source)}</bdi>
      </span>
      <span class="preview-quote" dir="auto">
        {citation?.quote || source.text}
      </span>
      {citation && <Verdict citation={citation} isComputed={Boolean(source.computed)} />}
    </span>
  );
}

function placeBeside(anchor: HTMLElement, preview: HTMLElement): void {
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = preview;
  const fitsBelow = bottom + height + 2 * GAP_PX < innerHeight;
  preview.style.left = `${Math.max(GAP_PX, Math.min(left - width / 2, innerWidth - width - GAP_PX))}px`;
  preview.style.top = `${fitsBelow ? bottom + GAP_PX : Math.max(GAP_PX, top - height - GAP_PX)}px`;
}
