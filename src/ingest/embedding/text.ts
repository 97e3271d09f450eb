export interface EmbeddedChunk {
  /** Only a title that the document or its uploader states, never the file's name, so that a rename embeds nothing. */
  title: string | null;
  heading: string | null;
  text: string;
}

/** The text that is embedded for a chunk: the chunk, under whatever says what it is about and isn't already in it. */
export function embeddingText({ title, heading, text }: EmbeddedChunk): string {
  const labelled = withLabel(heading, text);
  return withLabel(title, labelled);
}

function withLabel(label: string | null, text: string): string {
  return !label || text.replace(/^[#\s]+/, "").startsWith(label) ? text : `${label}\n${text}`;
}
