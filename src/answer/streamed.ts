import type { ChatReply, Source, Step } from "../api/chat.ts";
import type { Progress } from "./asking.ts";

/** What a client has been sent of one answer. It keeps the stream's order: `sources` once, and chunks that join up. */
export class Streamed {
  readonly #startedAt = Date.now();
  readonly #steps: Step[] = [];
  #sources: Source[] | null = null;
  #answer = "";
  #reasoning = "";
  #firstTokenMs: number | null = null;

  /** False for what must not be sent. */
  add(progress: Progress): boolean {
    if (progress.type === "sources") {
      const isFirst = this.#sources === null;
      this.#sources ??= progress.data;
      return isFirst;
    }
    if (progress.type === "step") {
      this.#steps.push(progress.data);
      return true;
    }
    if (progress.type === "chunk") this.#answer += progress.data;
    else this.#reasoning += progress.data;
    this.#firstTokenMs ??= Date.now() - this.#startedAt;
    return progress.data !== "";
  }

  /** What was held back, or written by Carrel itself. */
  restOf({ sources, reasoning, answer }: ChatReply): Progress[] {
    return [
      { type: "sources", data: sources },
      { type: "reasoning", data: reasoning.slice(this.#reasoning.length) },
      { type: "chunk", data: answer.slice(this.#answer.length) },
    ];
  }

  /** For a turn that was stopped, or that failed. */
  soFar(blank: ChatReply, model: string | null = null): ChatReply {
    return { ...blank, answer: this.#answer, sources: this.#sources ?? [], model: this.#answer ? model : null };
  }

  /** Adds what only the stream knows. */
  complete(reply: ChatReply): ChatReply {
    const timings = { ...reply.trace.timings, firstTokenMs: this.#firstTokenMs, totalMs: Date.now() - this.#startedAt };
    const reasoning = reply.reasoning || this.#reasoning;
    return { ...reply, reasoning, steps: this.#steps, trace: { ...reply.trace, timings } };
  }
}
