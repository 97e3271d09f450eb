import { InvalidArgumentError } from "commander";
import type { ChatReply, ChatRequest } from "../../api/chat.ts";
import { streamAnswer } from "../ask/answer.ts";
import { chat, type Turn } from "../ask/chat.ts";
import { type ClientOptions, clientCommand, connect, wholeNumber } from "../command.ts";
import { printJson } from "../output/terminal.ts";
import { type FilterOptions, filterOf, withFilterOptions } from "../passages.ts";
import { localTimeZone } from "../time-zone.ts";

interface Options extends ClientOptions, FilterOptions, Pick<ChatRequest, "model" | "temperature" | "system" | "k"> {
  research?: boolean;
  conversation?: string;
  store: boolean;
}

export const askCommand = withFilterOptions(
  clientCommand("ask")
    .summary("Ask a question, or chat")
    .description(
      "Ask a question. The answer is printed as it is written, then its sources with their pages, then any claim " +
        "that they don't back. With no question, it is a chat that takes a question from each line of input.",
    )
    .argument("[question...]", "the question")
    .option("--model <name>", "the chat model, if not the server's choice")
    .option("--temperature <number>", "from 0, the default, to 2", temperature)
    .option("--system <text>", "further instructions for the model")
    .option("-k, --k <number>", "the most passages to use", wholeNumber(1, 100))
    .option("--research", "let a model that supports tools search and read again")
    .option("--conversation <id>", "go on with an earlier conversation")
    .option("--no-store", "keep no record of the conversation"),
)
  .examples({
    'carrel ask "When does the lease end?"': "One question",
    "carrel ask -c papers": "A chat about a collection",
    'carrel ask "Who signed it?" --json | jq .citations': "For a script",
  })
  .action(async (words: string[], options: Options) => {
    const client = connect(options);
    const { collection, model, temperature, system, k, research, store, conversation, json } = options;
    const settings = { collection, model, temperature, system, k, research, store, filter: filterOf(options) };
    const isChat = words.length === 0;
    async function ask(turn: Turn, signal?: AbortSignal): Promise<ChatReply> {
      const request = { ...settings, ...turn, timeZone: localTimeZone() };
      if (!json) return streamAnswer(client, request, signal);
      const reply = await client.json<ChatReply>("POST", "/api/chat", { json: request, signal });
      printJson(reply, isChat ? 0 : 2);
      return reply;
    }
    if (!isChat) return void (await ask({ query: words.join(" "), conversationId: conversation }));
    // Otherwise a missing server or token would be noticed only after the first question had been typed.
    await client.get("/api/documents", { collection, limit: 1 });
    await chat(ask, conversation);
  });

function temperature(text: string): number {
  if (text.trim() && Number(text) >= 0 && Number(text) <= 2) return Number(text);
  throw new InvalidArgumentError("It must be a number from 0 to 2.");
}
