import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { chat } from "../state/conversations.ts";
import { Button, IconButton } from "../ui/button.tsx";
import { QuestionBox } from "../ui/question-box.tsx";

interface QuestionProps {
  text: string;
  isLast: boolean;
  onEdit(text: string): void;
}

export function Question({ text, isLast, onEdit }: QuestionProps): VNode {
  const [edited, setEdited] = useState<string | null>(null);
  const box = useRef<HTMLTextAreaElement>(null);
  const isAnswering = chat.value.isAnswering.value;
  useEffect(() => box.current?.focus(), [edited !== null]);
  useEffect(() => setEdited(null), [chat.value, isAnswering]);

  if (edited === null) {
    return (
      <div class="question">
        {!isAnswering && <IconButton icon="edit" label="Edit the question" onClick={() => setEdited(text)} />}
        <h2 dir="auto">{text}</h2>
      </div>
    );
  }
  return (
    <form
      class="composer"
      onKeyDown={({ key, isComposing }) => key === "Escape" && !isComposing && setEdited(null)}
      onSubmit={(event) => {
        event.preventDefault();
        if (edited.trim()) onEdit(edited.trim());
      }}
    >
      <QuestionBox box={box} label="Your question" value={edited} onInput={setEdited} />
      <div class="row">
        <small class="spacer">
          {isLast ? "This replaces the answer." : "This replaces the rest of the conversation."}
        </small>
        <Button onClick={() => setEdited(null)}>Cancel</Button>
        <Button type="submit" look="primary">
          Send again
        </Button>
      </div>
    </form>
  );
}
