import type { ChatPiece } from "../types.ts";

interface ReplyText {
  type: "thinking" | "content";
  text: string;
}

const TAG_NAMES = ["think", "thinking"];

/**
 * Parts the reasoning that some models wrap in `<think>` tags from their answer, however the stream cuts the tags. Only
 * a tag that opens the reply counts: a later one is the answer's own subject.
 */
export class ThinkTags {
  #held = "";
  #closingTag: string | null = null;
  #answering = false;

  push(text: string): ReplyText[] {
    if (this.#answering) return [{ type: "content", text }];
    this.#held += text;
    return this.#closingTag ? this.#think(this.#closingTag) : this.#open();
  }

  end(): ReplyText[] {
    return [this.#take(this.#closingTag ? "thinking" : "content", this.#held.length)];
  }

  #open(): ReplyText[] {
    const opening = this.#held.trimStart();
    const name = TAG_NAMES.find((name) => opening.startsWith(`<${name}>`));
    if (name) {
      this.#held = opening.slice(name.length + 2);
      this.#closingTag = `</${name}>`;
      return this.#think(this.#closingTag);
    }
    if (TAG_NAMES.some((name) => `<${name}>`.startsWith(opening))) return [];
    this.#answering = true;
    return this.end();
  }

  #think(closingTag: string): ReplyText[] {
    const closesAt = this.#held.indexOf(closingTag);
    if (closesAt < 0) {
      const lastTag = this.#held.lastIndexOf("<");
      const mayClose = lastTag >= 0 && closingTag.startsWith(this.#held.slice(lastTag));
      return [this.#take("thinking", mayClose ? lastTag : this.#held.length)];
    }
    const thought = this.#take("thinking", closesAt);
    this.#held = this.#held.slice(closingTag.length);
    this.#closingTag = null;
    return [thought, ...this.#open()];
  }

  #take(type: ReplyText["type"], length: number): ReplyText {
    const text = this.#held.slice(0, length);
    this.#held = this.#held.slice(length);
    return { type, text };
  }
}

/** The same pieces, with any reasoning in tags moved out of the content. */
export async function* partReasoning(pieces: AsyncIterable<ChatPiece>): AsyncGenerator<ChatPiece> {
  const tags = new ThinkTags();
  for await (const piece of pieces) {
    if (piece.type === "done") yield* tags.end().filter(({ text }) => text);
    yield* piece.type === "content" ? tags.push(piece.text) : [piece];
  }
}
