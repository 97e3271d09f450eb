import { type ComponentChildren, h, type VNode } from "preact";
import type { ChatReply, Citation } from "../../api/chat.ts";
import { CopyButton } from "../ui/copy-button.tsx";
import { Icon } from "../ui/icon.tsx";
import { annotate, type Checks, type Piece } from "./annotate.ts";
import { CitationButton, type Cited } from "./citation-button.tsx";
import { parseMarkdown, parsePlain, runsOf, type Tree } from "./markdown.ts";

export type Answer = Checks & Pick<ChatReply, "answer" | "mode">;

interface AnswerTextProps<Source> {
  reply: Answer;
  /** Null where the passage can't be shown. */
  sources: (Source | null)[];
  opened?: Citation;
  onOpen(source: Source, citation?: Citation): void;
}

/** An answer with its citations and doubts in place. The page and the widget share it. */
export function AnswerText<Source extends Cited>({ reply, sources, opened, onOpen }: AnswerTextProps<Source>): VNode {
  const isMarkdown = reply.mode === "generated";
  const trees = isMarkdown ? parseMarkdown(reply.answer) : parsePlain(reply.answer);
  const pieces = annotate(runsOf(trees), reply, (n) => n <= sources.length);

  function renderPiece(piece: Piece, literal: boolean): ComponentChildren {
    if (piece.kind === "flag") return <Flag label={piece.label} />;
    if (piece.kind === "text") {
      const text = isMarkdown && !literal ? decodeEntities(piece.text) : piece.text;
      return piece.doubted ? <span class="doubted">{text}</span> : text;
    }
    const { source: number, citation } = piece;
    const source = sources[number - 1] ?? null;
    return (
      <CitationButton
        number={number}
        source={source}
        citation={citation}
        current={citation !== undefined && citation === opened}
        onOpen={() => source && onOpen(source, citation)}
      />
    );
  }

  function render(tree: Tree): ComponentChildren {
    if ("code" in tree) return <CodeBlock {...tree} />;
    if ("text" in tree) return pieces.get(tree)?.map((piece) => renderPiece(piece, tree.literal));
    return h(tree.tag, tree.attributes ?? null, ...tree.children.map(render));
  }

  return <div class={`prose ${reply.mode}`}>{trees.map(render)}</div>;
}

function Flag({ label }: { label: string }): VNode {
  return (
    <span class="flag">
      <Icon name="warning" />
      {label}
    </span>
  );
}

function CodeBlock({ code, language }: { code: string; language: string }): VNode {
  return (
    <div class="code-block" dir="ltr">
      <div class="code-head">
        <span>{language}</span>
        <CopyButton text={code} label="Copy the code" />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <pre tabIndex={0}>
        <code>{code}</code>
      </pre>
    </div>
  );
}

const decodeEntities = (text: string): string =>
  text.replace(
    /&#?\w{1,32};/g,
    (entity) => new DOMParser().parseFromString(`<p>${entity}`, "text/html").body.textContent,
  );
