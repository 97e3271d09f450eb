import type { Plan } from "../../api/plan.ts";
import { ModelError } from "../../models/errors.ts";
import type { ChatModel } from "../../models/types.ts";
import type { Asking, Stage } from "../asking.ts";
import { PREFACE_TOKENS, type Survey } from "../gather/evidence.ts";
import { toSource } from "../passages/index.ts";
import { defuse, fencePassage, toMessages } from "../prompt/messages.ts";
import { fitPassages, frameOf, totalTokens } from "../prompt/window.ts";
import type { Draft } from "./draft.ts";
import { generate } from "./generate.ts";
import { writeInStages } from "./in-stages.ts";
import { type Line, quote } from "./quoting.ts";

/** An answer from every matching document. How many of them were read is always said. */
export async function* writeFromSurvey(asking: Asking, plan: Plan, survey: Survey): Stage<Draft> {
  const { model } = asking;
  const written = model ? yield* byModel(asking, model, plan, survey) : null;
  const hasFailed = written instanceof ModelError;
  const draft = written && !hasFailed ? written : composed(plan, survey);
  const documents = draft.documents ?? survey.documents;
  const warnings = [
    ...draft.warnings,
    ...(hasFailed ? [`Carrel wrote this itself, because no answer could be generated. ${written.message}`] : []),
    ...(documents.read < documents.matched ? [`${shortfall(documents)} Narrow the question to read the rest.`] : []),
  ];
  const closing = [...survey.gaps, ...(documents.read < documents.matched ? [shortfall(documents)] : [])].join(" ");
  return { ...draft, documents, warnings, closing: closing || undefined };
}

const shortfall = ({ read, matched }: Survey["documents"]): string => `Read ${read} of ${matched} matching documents.`;

function prefaceOf({ statement, gaps }: Survey, documents: Survey["documents"]): string {
  const completeness =
    documents.read < documents.matched
      ? `${shortfall(documents)} Say that the answer is incomplete.`
      : `All ${documents.matched} matching documents were read.`;
  return defuse([completeness, statement && `${statement} [1]`, ...gaps].filter(Boolean).join("\n"));
}

async function* byModel(asking: Asking, model: ChatModel, plan: Plan, survey: Survey): Stage<Draft | ModelError> {
  const { passages, documents } = survey;
  const isComputed = passages[0]?.computed !== undefined;
  // A result, or the one document that the dates single out, needs no model to read the others.
  const isSettled = isComputed || plan.wants === "latest" || plan.wants === "earliest";
  const fits = totalTokens(passages) <= frameOf(asking, model).room - PREFACE_TOKENS;
  const having = (read: number): Survey["documents"] => ({
    ...documents,
    read: isSettled
      ? documents.read
      : Math.min(documents.read, new Set(passages.slice(0, read).map(({ documentId }) => documentId)).size),
  });
  if (!fits && !isSettled && asking.request.summarise !== false) {
    const { draft, read } = yield* writeInStages(asking, model, plan, passages, (read) =>
      prefaceOf(survey, having(read)),
    );
    return draft instanceof ModelError ? draft : { ...draft, documents: having(read) };
  }

  let read = passages.length;
  yield {
    type: "sources",
    data: (isComputed ? passages : fitPassages(passages, frameOf(asking, model).room - PREFACE_TOKENS)).map(toSource),
  };
  const draft = yield* generate(asking, model, (share) => {
    const frame = frameOf(asking, model, share);
    const shown = fitPassages(passages, Math.min(frame.room - PREFACE_TOKENS, totalTokens(passages) * share));
    read = shown.length;
    // The first is the one that the answer is likeliest in, and a model attends most to the end.
    const fenced = shown.map((passage, at) => fencePassage(passage, at + 1));
    const material = [...(isSettled ? fenced.reverse() : fenced), prefaceOf(survey, having(read))];
    const messages = toMessages({ ...frame, material });
    return isComputed ? { messages, sources: passages } : { messages, sources: shown, dropped: passages.slice(read) };
  });
  return draft instanceof ModelError ? draft : { ...draft, documents: having(read) };
}

/** Carrel's own statement, and then what each document says. */
function composed({ wants }: Plan, { statement, doubt, passages, lines }: Survey): Draft {
  const isComputed = passages[0]?.computed !== undefined;
  const isOfOne = wants === "latest" || wants === "earliest";
  const distinct = Map.groupBy(lines, ({ documentId, start }) => `${documentId} ${start}`);
  const quoted = [...distinct.values()].flatMap(([line]): Line[] => {
    const passage = passages.findIndex(
      ({ documentId, start, end }) => documentId === line?.documentId && start <= line.start && line.end <= end,
    );
    if (!line || passage < 0) return [];
    if (!isOfOne) return [{ passage, text: `${line.path}: ${line.text}` }];
    const start = line.start - (passages[passage]?.start ?? 0);
    return [
      {
        passage,
        sentence: { text: line.text, start, end: start + line.text.length, terms: new Set(), isHeading: false },
      },
    ];
  });
  const opening = statement ? [{ text: statement, passage: isComputed ? 0 : undefined, doubt }] : [];
  return quote("carrel", [...opening, ...quoted], passages);
}
