import { Option } from "commander";
import { type ClientOptions, clientCommand, connect, wholeNumber } from "../command.ts";
import type { EvalOptions } from "../eval/evaluate.ts";
import { Failure } from "../failure.ts";

interface Options extends ClientOptions, EvalOptions {
  draft?: number;
}

const COLUMNS = `
The file is CSV with a header row, or JSON Lines. Each row has a question and at least one expectation:
  question    what to ask
  file        the document that answers it, by its path or the end of it
  text        words that the right passage contains
  answer      words that a right answer contains; alternatives are separated by |
  expected    in place of those: a file if the collection has one of that name, or else a text
  written_by  "model: ..." marks a question as model-written
Write "not covered" as the expectation of a question that should be refused.

Words are compared without case, accents or punctuation, and no model judges. With no answer column, an answer is
right if it has the text, or makes a supported claim from it.`;

export const evalCommand = clientCommand("eval")
  .summary("Score a collection on your own questions")
  .description(
    "Score a collection on your own questions: whether the passage is found, the answer is right, its claims are " +
      "supported, and what isn't covered is refused. No conversation is stored.",
  )
  .argument("<file>", "the questions")
  .option("-k, --k <number>", "how many passages count as found", wholeNumber(1, 100), 5)
  .option("--model <name>", "the chat model, if not the server's choice")
  .option("--search-only", "score only the search, which is much quicker")
  .option("--encoding <name>", "of the file, such as windows-1251, if the guess is wrong")
  .addOption(
    new Option("--draft <number>", "have the chat model write so many questions into the file, which must be new")
      .argParser(wholeNumber(1, 1000))
      .conflicts("searchOnly"),
  )
  .addHelpText("after", COLUMNS)
  .examples({
    "carrel eval questions.csv -c handbook": "Score a collection",
    "carrel eval drafts.csv --draft 20": "Get a start from the model",
  })
  .action(async (file: string, options: Options) => {
    const client = connect(options);
    const documents = await client.documents();
    if (documents.length === 0)
      throw new Failure("The collection is empty. Add documents, or name another with --collection.");
    if (options.draft) return (await import("../eval/draft.ts")).draft(client, documents, file, options.draft, options);
    await (await import("../eval/evaluate.ts")).evaluate(client, documents, file, options);
  });
