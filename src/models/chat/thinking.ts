import type { ChatRequest, Model } from "../types.ts";

/** It takes a level of thinking, and none of them is "off". */
const TAKES_LEVELS = /gpt-oss/i;
/** These think whatever they are told. Others that do are found out by their first reply. */
const IGNORES_THE_SWITCH = /qwen3-vl|thinking/i;

const canThink = ({ capabilities }: Model): boolean => capabilities.includes("thinking");
const nameOf = ({ name, aliasOf }: Model): string => aliasOf ?? name;
const keyOf = ({ name, digest }: Model): string => `${name} ${digest}`;

/** Which models think, as their names and their replies so far show, and how each is told to. */
export class Thinking {
  /** For each model that was heard to think, whether it did so when told not to. */
  readonly #heard = new Map<string, boolean>();

  note({ model, think }: ChatRequest): void {
    this.#heard.set(keyOf(model), think === false || (this.#heard.get(keyOf(model)) ?? false));
  }

  /** Most servers other than Ollama don't say which of their models think. */
  informed(model: Model): Model {
    const isNews = model.api !== "ollama" && this.#heard.has(keyOf(model)) && !canThink(model);
    return isNews ? { ...model, capabilities: [...model.capabilities, "thinking"] } : model;
  }

  isUnstoppable(model: Model): boolean {
    if (this.#heard.get(keyOf(model)) || TAKES_LEVELS.test(nameOf(model))) return true;
    return canThink(model) && IGNORES_THE_SWITCH.test(nameOf(model));
  }

  /** The request as its model takes it. A temperature of 0 makes a model loop while it thinks, so then none is set. */
  adapt(request: ChatRequest): ChatRequest {
    const { model, think, temperature } = request;
    const isThinker = canThink(model) || this.#heard.has(keyOf(model));
    const willThink = this.isUnstoppable(model) || (isThinker && think !== false);
    return { ...request, think: switchFor(model, think), temperature: temperature ?? (willThink ? undefined : 0) };
  }
}

function switchFor(model: Model, think: ChatRequest["think"]): ChatRequest["think"] {
  // Ollama refuses the switch for a model that has none. Other servers ignore it.
  if (think === undefined || (model.api === "ollama" && !canThink(model))) return undefined;
  if (!TAKES_LEVELS.test(nameOf(model))) return think !== false;
  if (typeof think === "string") return think;
  return think ? "medium" : "low";
}
