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

/** As one notice. Several warnings often give the same cause, which is said once. */
export function Warnings({ warnings }: { warnings: string[] }): VNode | null {
  const fullest = warnings.filter((warning) => !warnings.some((other) => other !== warning && other.includes(warning)));
  return fullest.length > 0 ? <Notice tone="warning" text={fullest.join(" ")} /> : null;
}

export function Waiting({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="waiting" role="status">
      {children}
    </p>
  );
}
