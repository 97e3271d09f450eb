import { type Carrel, startCarrel } from "../../support/carrel.ts";
import { EMBEDDER, type Json } from "../../support/ollama.ts";

export const LIBRARY = {
  "kettle.md": `# Aurora kettle

The Aurora kettle holds 1.7 litres of water. It was designed by Mira Holt in Bergen.

## Warranty

The warranty lasts 24 months. It does not cover limescale.

## Price

It costs 49 euros in every shop.`,
  "bicycle.md": `# Fjord bicycle

The Fjord bicycle has 21 gears and an aluminium frame.

## Warranty

The warranty lasts 60 months.

## Price

It costs 899 euros.`,
  "leave.txt": "Employees receive 28 days of paid leave each year. Unused leave expires on 31 March 2027.",
  "lighthouse.txt": "The Skarv lighthouse was built in 1874. Its lamp was electrified in 1931 by Olaf Strand.",
  "bees.txt": "Honey bees communicate through a waggle dance. A colony has a single queen.",
};

export const KETTLE_QUESTION = "How many litres of water does the Aurora kettle hold?";

export async function withLibrary(vars = {}) {
  const carrel = startCarrel(vars);
  const documents = await carrel.add(LIBRARY);
  return { carrel, idOf: (path: string) => documents.find((document) => document.path === path)?.id as string };
}

export function removeChatModel(carrel: Carrel) {
  carrel.ollama.models = [EMBEDDER];
}

/** Everything that the model was last sent, as one text. */
export const lastPrompt = (carrel: Carrel): string =>
  carrel.ollama
    .sent("/api/chat")
    .at(-1)
    .messages.map(({ content }: Json) => content)
    .join("\n");

/** The fields and choices of a request's schema that its prompt doesn't name. Ollama shows a model only the prompt. */
export function unexplainedIn({ format, messages }: Json): string[] {
  const namesIn = (schema: Json): string[] => [
    ...(schema.enum ?? []),
    ...Object.keys(schema.properties ?? {}),
    ...[...Object.values(schema.properties ?? {}), ...(schema.anyOf ?? []), schema.items]
      .filter(Boolean)
      .flatMap(namesIn),
  ];
  const prompt = messages.map(({ content }: Json) => content).join("\n");
  return namesIn(format).filter((name) => !new RegExp(`\\b${name}\\b`).test(prompt));
}

export const textOf = (events: Json[], type: string): string =>
  events
    .filter((event) => event.type === type)
    .map(({ data }) => data)
    .join("");

/** Reads a stream until a text has appeared in it, and gives its lines so far. */
export async function readUntil(response: Response, text: string): Promise<Json[]> {
  const reader = (response.body as ReadableStream).getReader();
  let read = "";
  while (!read.includes(text)) {
    const { value, done } = await reader.read();
    if (done) throw new Error(`The stream ended without ${text}: ${read}`);
    read += new TextDecoder().decode(value);
  }
  return read
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Paragraphs that each name their own number, and all have the word "turbine". */
export const logbook = (entries: number): string =>
  Array.from(
    { length: entries },
    (_, n) =>
      `Entry ${n} 🌊 of the log says that the turbine ran well in the tide and that the crew had it checked for rust. ` +
      `The reading for that shift was code R${n}X, and it was noted by the keeper on duty at the time.`,
  ).join("\n\n");
