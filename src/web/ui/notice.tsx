import type { ComponentChildren, VNode } from "preact";
import { Icon } from "./icon.tsx";

interface NoticeProps {
  tone?: "info" | "warning" | "error";
  /** A message in the API's manner, with commands between backticks. */
  text: string;
  /** The remedy. */
  children?: ComponentChildren;
}

export function Notice({ tone = "info", text, children }: NoticeProps): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : undefined}>
      <Icon name={tone === "info" ? "info" : "warning"} />
      <p>
        <Message text={text} />
      </p>
      {children}
    </div>
  );
}

export function Message({ text }: { text: string }): VNode {
  return <>{text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</>;
}

export function Warnings({ warnings }: { warnings: string[] }): VNode {
  return (
    <>
      {warnings.map((text) => (
        <Notice key={text} tone="warning" text={text} />
      ))}
    </>
  );
}

export function Waiting({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="waiting" role="status">
      {children}
    </p>
  );
}
