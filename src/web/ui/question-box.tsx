import type { RefObject, VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";

interface QuestionBoxProps {
  box: RefObject<HTMLTextAreaElement | null>;
  label: string;
  placeholder?: string;
  maxLength?: number;
  value: string;
  onInput(value: string): void;
}

/** Safari ends a composition before the key event that confirmed it, and then marks that event only by this code. */
const COMPOSING_KEY_CODE = 229;

/** Grows with its text. Enter submits its form, and Shift+Enter begins a line. */
export function QuestionBox({ box, label, value, onInput, ...attributes }: QuestionBoxProps): VNode {
  useLayoutEffect(() => {
    if (!box.current || CSS.supports("field-sizing", "content")) return;
    box.current.style.height = "auto";
    box.current.style.height = `${box.current.scrollHeight}px`;
  }, [value]);
  return (
    <textarea
      {...attributes}
      ref={box}
      class="question-box"
      aria-label={label}
      rows={1}
      dir="auto"
      enterkeyhint="send"
      value={value}
      onInput={({ currentTarget }) => onInput(currentTarget.value)}
      onKeyDown={(event) => {
        if (event.key !== "Enter" || event.shiftKey || event.isComposing || event.keyCode === COMPOSING_KEY_CODE)
          return;
        event.preventDefault();
        event.currentTarget.form?.requestSubmit();
      }}
    />
  );
}
