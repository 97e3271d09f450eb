import type { VNode } from "preact";
import type { ChatReply, Citation } from "../../api/chat.ts";
import { inWords } from "../../api/verdicts.ts";
import { Icon } from "../ui/icon.tsx";

const LOOKS = {
  confirmed: { tone: "good", icon: "check" },
  matched: { tone: "muted", icon: "quote" },
  doubtful: { tone: "doubtful", icon: "info" },
  contradicted: { tone: "bad", icon: "warning" },
} as const;

export function Verdict({ citation, isComputed }: { citation: Citation; isComputed?: boolean }): VNode {
  return <VerdictLine verdict={citation.verdict} text={inWords(citation, isComputed)} />;
}

export function VerdictLine({ verdict, text }: { verdict: Citation["verdict"]; text: string }): VNode {
  return (
    <span class={`verdict ${LOOKS[verdict].tone}`}>
      <Icon name={LOOKS[verdict].icon} />
      <span>{text}</span>
    </span>
  );
}

type Kind = Pick<ChatReply, "mode" | "composed" | "weak"> & { plain?: boolean };

/** Says what an answer is, unless a model wrote it from the documents or it speaks for itself. */
export function AnswerKind({ reply: { mode, plain, composed, weak } }: { reply: Kind }): VNode | null {
  if ((mode === "generated" && !plain) || composed) return null;
  const labels = {
    generated: "The model alone: no documents were used, and nothing was checked",
    excerpts: `Excerpts${weak ? ", a weak match" : ""}: quoted from the documents, not written by a model`,
    no_answer: "No answer in the documents",
  };
  return (
    <p class="answer-kind">
      <Icon name={mode === "excerpts" ? "quote" : "info"} />
      {labels[mode]}
    </p>
  );
}
