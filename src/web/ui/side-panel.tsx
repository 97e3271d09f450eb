import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { closePanel } from "../state/panel.ts";
import { IconButton } from "./button.tsx";

interface SidePanelProps {
  label: string;
  title: string;
  subtitle?: string;
  /** When this changes, the panel has been opened anew. */
  subject: unknown;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

/** Takes the focus on opening. Escape closes it and returns the focus to what opened it. */
export function SidePanel({ label, title, subtitle, subject, actions, children }: SidePanelProps): VNode {
  const ref = useRef<HTMLElement>(null);
  const opener = useRef<Element | null>(null);
  useLayoutEffect(() => {
    opener.current = document.activeElement;
    ref.current?.focus();
  }, [subject]);

  function close(): void {
    const element = opener.current;
    closePanel();
    // On a narrow screen the opener is inert until the page has been drawn again.
    requestAnimationFrame(() => element instanceof HTMLElement && element.focus());
  }

  return (
    <aside
      ref={ref}
      class="panel"
      aria-label={label}
      tabIndex={-1}
      onKeyDown={({ key }) => key === "Escape" && close()}
    >
      <header class="row">
        <div class="spacer">
          <h2 class="clipped" title={title}>
            <bdi>{title}</bdi>
          </h2>
          {subtitle && (
            <p class="hint clipped" title={subtitle}>
              <bdi>{subtitle}</bdi>
            </p>
          )}
        </div>
        {actions}
        <IconButton icon="close" label="Close the panel" onClick={close} />
      </header>
      {children}
    </aside>
  );
}
