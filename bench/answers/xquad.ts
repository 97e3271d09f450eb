import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";

export interface Example {
  title: string;
  context: string;
  question: string;
  answer: string;
  answerStart: number;
}

interface Squad {
  data: {
    title: string;
    paragraphs: { context: string; qas: { question: string; answers: { text: string; answer_start: number }[] }[] }[];
  }[];
}

/** The questions of each `xquad.<language>.json` in the data folder. */
export async function readXquad(data: string): Promise<Map<string, Example[]>> {
  const folder = join(data, "qa", "xquad");
  const sets = new Map<string, Example[]>();
  for (const file of await readdir(folder)) {
    const [, language] = /^xquad\.(\w+)\.json$/.exec(file) ?? [];
    if (!language) continue;
    const squad: Squad = JSON.parse(await readFile(join(folder, file), "utf8"));
    const examples = squad.data.flatMap(({ title, paragraphs }) =>
      paragraphs.flatMap(({ context, qas }) =>
        qas.flatMap(({ question, answers: [first] }) =>
          first ? [{ title, context, question, answer: first.text, answerStart: first.answer_start }] : [],
        ),
      ),
    );
    sets.set(language, examples);
  }
  return sets;
}
