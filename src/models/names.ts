import { ModelError } from "./errors.ts";

const withTag = (name: string): string => (/:[^/]*$/.test(name) ? name : `${name}:latest`).toLowerCase();

/** `all-minilm` and `All-MiniLM:latest` are one model to Ollama. */
export const sameModel = (one: string, other: string): boolean => withTag(one) === withTag(other);

/** Ollama forwards such a name to ollama.com, installed or not. */
export const isCloudName = (name: string): boolean => /[:-]cloud(:latest)?$/i.test(name.trim());

export const cloudModel = (name: string): ModelError =>
  new ModelError(
    "cloud_model",
    `${name} runs in a cloud, and Carrel keeps your documents on your own machines. Choose a local model.`,
  );

/** A server's name is written for the start of a sentence. */
export const midSentence = ({ name }: { name: string }): string => name.replace(/^The /, "the ");
