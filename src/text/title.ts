/** What a document is called: the title that it states, or else its file's name. */
export const displayTitle = (title: string | null, path: string): string =>
  title ?? path.split("/").findLast(Boolean) ?? path;
