import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "./http.ts";

export interface Loaded<T> {
  value?: T;
  error?: unknown;
  loading: boolean;
}

/** Loads again when `inputs` change. The last value stays meanwhile, and an overtaken load is dropped. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown[]): Loaded<T> {
  const [state, setState] = useState<Loaded<T>>({ loading: true });
  useEffect(() => {
    const controller = new AbortController();
    setState(({ value }) => ({ value, loading: true }));
    load(controller.signal).then(
      (value) => controller.signal.aborted || setState({ value, loading: false }),
      (error: unknown) => controller.signal.aborted || setState({ error, loading: false }),
    );
    return () => controller.abort();
  }, inputs);
  return state;
}

/** Runs what a form or button does, and keeps its failure to be shown beside it. */
export function useAction(): { busy: boolean; error?: string; run(action: () => unknown): Promise<void> } {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  async function run(action: () => unknown): Promise<void> {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await action();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: messageOf(error) });
    }
  }
  return { ...state, run };
}

const NEAR_END_PX = 60;

/** Keeps a scroller at its end as its content grows, unless the reader has scrolled up. A new `topic` goes there anyway. */
export function useFollow(topic: unknown, enabled: boolean): RefObject<HTMLDivElement | null> {
  const ref = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const scroller = ref.current;
    if (!scroller?.firstElementChild || !enabled) return scroller?.scrollTo(0, 0);
    let following = true;
    let lastTop = 0;
    const onScroll = (): void => {
      const { scrollTop, scrollHeight, clientHeight } = scroller;
      following = scrollHeight - scrollTop - clientHeight < NEAR_END_PX || (following && scrollTop >= lastTop);
      lastTop = scrollTop;
    };
    // Whoever opens a source or a fold wants it to stay where it is.
    const onClick = (): void => {
      following = false;
    };
    const observer = new ResizeObserver(() => following && scroller.scrollTo(0, scroller.scrollHeight));
    observer.observe(scroller.firstElementChild);
    observer.observe(scroller);
    scroller.addEventListener("scroll", onScroll);
    scroller.addEventListener("click", onClick, true);
    return () => {
      observer.disconnect();
      scroller.removeEventListener("scroll", onScroll);
      scroller.removeEventListener("click", onClick, true);
    };
  }, [topic, enabled]);
  return ref;
}
