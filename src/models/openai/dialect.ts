import { LIKELIEST_TOKENS } from "../adapter/odds.ts";
import type { ChatRequest, Message } from "../types.ts";
import { Refusal } from "./endpoint.ts";

type Way = (request: ChatRequest) => object | false | undefined;

/** The wishes on which servers differ: what a refusal of each says, and the ways to ask for it, the commonest first. */
const WISHES: { refusal: RegExp; ways: Way[] }[] = [
  {
    refusal: /response_format|json_schema|grammar/,
    ways: [
      ({ format: schema }) =>
        schema && { response_format: { type: "json_schema", json_schema: { name: "reply", schema } } },
      // llama-cpp-python's
      ({ format: schema }) => schema && { response_format: { type: "json_object", schema } },
    ],
  },
  {
    refusal: /chat_template_kwargs/,
    ways: [({ think }) => typeof think === "boolean" && { chat_template_kwargs: { enable_thinking: think } }],
  },
  { refusal: /reasoning_effort/, ways: [({ think }) => typeof think === "string" && { reasoning_effort: think }] },
  { refusal: /logprobs/, ways: [({ odds }) => odds && { logprobs: true, top_logprobs: LIKELIEST_TOKENS }] },
  { refusal: /stream_options/, ways: [() => ({ stream_options: { include_usage: true } })] },
];

/** Words requests for one server. A wish that it refuses is put the next way from then on, and at last left out. */
export class Dialect {
  #refusals = WISHES.map(() => 0);

  /** The body, and what to call if it fails: that says whether another wording is worth a try. */
  word(request: ChatRequest): { body: object; learn(error: unknown): boolean } {
    const { model, messages, temperature, maxTokens: max_tokens, tools } = request;
    const refusals = this.#refusals;
    const asked = WISHES.map(({ ways }, at) => ways[refusals[at] ?? 0]?.(request));
    const body = { model: model.name, messages: messages.map(toMessage), temperature, max_tokens, tools };
    return {
      body: Object.assign(body, ...asked),
      learn: (error) => {
        const said = error instanceof Refusal ? error.message : "";
        const refused = WISHES.findIndex(({ refusal }, at) => asked[at] && refusal.test(said));
        if (refused >= 0) this.#refusals = this.#refusals.with(refused, (refusals[refused] ?? 0) + 1);
        return refused >= 0;
      },
    };
  }
}

/** Carrel puts each tool's result straight after its call, so the place serves as the id. Mistral wants nine characters. */
const callId = (at: number): string => `call${String(at).padStart(5, "0")}`;

function toMessage({ role, content, images = [], tool_calls: [call] = [] }: Message, at: number): object {
  if (role === "tool") return { role, content, tool_call_id: callId(at - 1) };
  if (call) {
    const written = { name: call.function.name, arguments: JSON.stringify(call.function.arguments) };
    return { role, content, tool_calls: [{ id: callId(at), type: "function", function: written }] };
  }
  if (images.length === 0) return { role, content };
  const pictures = images.map((image) => {
    const base64 = typeof image === "string" ? image : image.toBase64();
    const url = `data:image/${base64.startsWith("/9j/") ? "jpeg" : "png"};base64,${base64}`;
    return { type: "image_url", image_url: { url } };
  });
  return { role, content: [{ type: "text", text: content }, ...pictures] };
}
