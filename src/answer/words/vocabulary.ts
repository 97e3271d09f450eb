/**
 * The few words that can't be taken from the library. Each value is a list of phrases, parted by commas, where a closing
 * `*` stands for any ending. Case and accents don't count. What a vocabulary lacks is left to the chat model's plan.
 */
export interface Phrases {
  /** These two are small talk when a message has nothing else. */
  greeting: string;
  farewell: string;
  /** Chat around a question, which is not searched for. */
  padding: string;
  /** Words that put a question rather than name its subject. An answer needn't repeat them. */
  framing: string;
  /** How an answer should be given, or doubt of it. */
  manner: string;
  /** What stands for something said earlier, and what opens a question that continues another. */
  pointing: string;
  continuing: string;

  /** What a question opens with, and what chat about oneself has. */
  asking: string;
  self: string;

  summarise: string;
  /** Asks for a summary when only a document follows. */
  contents: string;
  task: string;
  define: string;
  count: string;
  list: string;
  all: string;
  /** Operations over many figures or documents. */
  sum: string;
  mean: string;
  greatest: string;
  least: string;
  latest: string;
  earliest: string;
  compare: string;
  versions: string;
  /** Verbs of money, which a bill itself seldom has, and what a bill calls the figure that counts. */
  paying: string;
  due: string;
  asksDate: string;
  asksAmount: string;

  /** A document of any kind, and kinds that may be part of a name, as in "the boiler manual". */
  document: string;
  genre: string;
  /** Shows that no particular document is meant, as in "a polite letter". */
  indefinite: string;
  library: string;
  /** Says that a named document is the source to use. */
  citing: string;
  /** Leads to a topic within a document. */
  about: string;
  page: string;
  section: string;
  /** From one upwards, each with its spellings parted by slashes. */
  numbers: string;
  last: string;
  tags: string;
  author: string;
  date: string;
  added: string;

  future: string;
  past: string;
  /** What one does on any day, which names no topic. */
  doing: string;
  week: string;
  weekend: string;
  month: string;
  year: string;
  /** Makes a length of time reach up to today, or a single point of it. */
  rolling: string;
  ago: string;
  since: string;
  before: string;
  between: string;
}

export type Kind = keyof Phrases;

export interface Vocabulary {
  phrases: Partial<Phrases>;
  replies?: Record<"greeting" | "farewell", string>;
  /** Sentences on subjects far apart. A question's cosine with them is what chance gives in this language. */
  unrelated?: string[];
  /** Questions on yet other subjects, which show how near a collection is to any question. */
  idleQuestions?: string[];
}
