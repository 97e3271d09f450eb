import { splitSentences } from "../../src/text/sentences.ts";
import { loadXquad } from "../quality/data-sets.ts";

interface Example {
  path: string;
  /** The paragraph that holds the answer. */
  context: string;
  question: string;
  answer: string;
  answerStart: number;
}

export function readExamples(data: string, language: string): Example[] {
  const { uploads, questions } = loadXquad(data, language, Number.POSITIVE_INFINITY);
  const articles = new Map(uploads.map((upload) => [upload.path, "content" in upload ? upload.content : ""]));
  return questions.map(({ text, path, answer, start, paragraph }) => ({
    path,
    context: articles.get(path)?.slice(paragraph.start, paragraph.end) ?? "",
    question: text,
    answer,
    answerStart: start - paragraph.start,
  }));
}

/** A sentence that a model might write, and the paragraph that it cites. */
export interface TestClaim {
  kind: string;
  isTrue: boolean;
  text: string;
  example: Example;
}

/** Where a negation can be put in, by language. A language that isn't listed gets no negated claims. */
const NEGATIONS: Record<string, [RegExp, string]> = {
  en: [/\b(is|was|are|were|can|could|will|would) (?!not\b)/, "$1 not "],
  de: [/\b(ist|war|sind|waren|wird|wurde|werden|wurden|kann) (?!nicht\b)(?=\p{L})/u, "$1 nicht "],
  es: [/(?<!no) (es|fue|son|era|fueron|puede) /, " no $1 "],
  ru: [/(?<!не) (был|была|было|были|является|может) /, " не $1 "],
  ar: [/(?<!لا) (يمكن|يكون|يتم) /, " لا $1 "],
  th: [/(?<!ไม่)(เป็น|สามารถ)/, "ไม่$1"],
  zh: [/(?<![不但于总还或])(是|可以|会(?=[被在使]))/, "不$1"],
};

const NUMBER = /(?<![\d.,])\d+(?![.,]?\d)/g;
const isName = (answer: string): boolean =>
  /^(?:\p{Lu}\p{Ll}+ ){1,2}\p{Lu}\p{Ll}+$/u.test(answer) || /^\p{sc=Han}+[·•]\p{sc=Han}+$/u.test(answer);

/**
 * Two true claims for each question: the sentence that holds its answer, and the question's own words followed by the
 * answer, which is a paraphrase that a person wrote. Each is then altered in every way that fits it.
 */
export function makeClaims(examples: Example[], language: string): TestClaim[] {
  const names = examples.filter(({ answer }) => isName(answer));
  const all = examples.flatMap((example, index) => {
    const { context, answer, answerStart, question } = example;
    const sentences = splitSentences(context).map(({ start, end }) => ({
      start,
      end,
      text: context.slice(start, end),
    }));
    const home = sentences.find(({ start, end }) => start <= answerStart && answerStart + answer.length <= end);
    if (!home) return [];
    const stranger = (pool: Example[]): Example | undefined =>
      [...pool.slice(index % pool.length), ...pool].find(
        (other) => other.path !== example.path && !context.includes(other.answer),
      );

    const wrongAnswers: Record<string, string | undefined> = {};
    const [number] = answer.match(NUMBER) ?? [];
    if (number) {
      const absent = [1, 2, 3, 7, 11].map((step) => String(Number(number) + step)).find((n) => !context.includes(n));
      const elsewhere = context.match(NUMBER)?.find((n) => n.length === number.length && !home.text.includes(n));
      wrongAnswers["a number that the passage lacks"] = absent && answer.replace(number, absent);
      wrongAnswers["a number from another of its sentences"] = elsewhere && answer.replace(number, elsewhere);
    }
    if (isName(answer)) {
      const neighbour = names.find(
        (other) => other.context === context && !other.answer.split(/[ ·•]/).some((part) => home.text.includes(part)),
      );
      wrongAnswers["a name that the passage lacks"] = stranger(names)?.answer;
      wrongAnswers["a name from another of its sentences"] = neighbour?.answer;
    }

    const wordings = {
      quoted: (filler: string) =>
        context.slice(home.start, answerStart) + filler + context.slice(answerStart + answer.length, home.end),
      reworded: (filler: string) => `${question.replace(/[¿?？؟\s]+$|^¿/g, "")} ${filler}`,
    };
    const claims: TestClaim[] = [];
    const add = (kind: string, isTrue: boolean, text: string): number => claims.push({ kind, isTrue, text, example });
    for (const [wording, write] of Object.entries(wordings)) {
      add(wording, true, write(answer));
      for (const [kind, wrong] of Object.entries(wrongAnswers)) if (wrong) add(kind, false, write(wrong));
    }
    const [verb, negated] = NEGATIONS[language] ?? [];
    if (verb?.test(home.text) && negated) add("negated", false, home.text.replace(verb, negated));
    const other = stranger(examples);
    if (other) add("from another article", false, `${other.question.replace(/[?？؟]/g, "")} ${other.answer}`);
    return claims;
  });
  // Several questions may share a sentence.
  return [...new Map(all.map((claim) => [claim.text + claim.example.context, claim])).values()];
}
