import { Option } from "commander";
import type { SearchMode, SearchReply } from "../../api/search.ts";
import { type ClientOptions, clientCommand, connect, wholeNumber } from "../command.ts";
import { note, print, printJson, warn } from "../output/terminal.ts";
import { type FilterOptions, filterOf, placeOf, withFilterOptions } from "../passages.ts";

interface Options extends ClientOptions, FilterOptions {
  k: number;
  mode: SearchMode;
}

export const searchCommand = withFilterOptions(
  clientCommand("search")
    .description("Find the passages that best match")
    .argument("<query...>", "words or a question")
    .addOption(new Option("-k, --k <number>", "how many passages").argParser(wholeNumber(1, 100)).default(10))
    .addOption(
      new Option("--mode <mode>", "by meaning, by words, or both")
        .choices(["hybrid", "vector", "keyword"])
        .default("hybrid"),
    ),
)
  .examples({
    'carrel search "notice period" -k 3': "The three best passages",
    "carrel search DEC-0054 --mode keyword --folder minutes": "An exact term, in one folder",
  })
  .action(async (words: string[], options: Options) => {
    const { collection, k, mode } = options;
    const request = { query: words.join(" "), collection, k, mode, filter: filterOf(options) };
    const reply = await connect(options).post<SearchReply>("/api/search", request);
    if (options.json) return printJson(reply);
    if (reply.searchQuery && reply.searchQuery !== request.query) note(`Searched for: ${reply.searchQuery}`);
    for (const [index, passage] of reply.results.entries()) {
      print(index > 0 ? "\n" : "", ["bold", `${index + 1}. ${placeOf(passage)}`]);
      print(passage.text.trim().replace(/^(?=.)/gm, "   "));
    }
    if (reply.results.length === 0) note("No passage matches.");
    for (const warning of reply.warnings) warn(warning);
  });
