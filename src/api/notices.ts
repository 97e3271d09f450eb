// Warnings are texts with no codes. The page must know two kinds, so it and the server take their words from here.

/** In every message that a model server is away, whatever the cause. */
export const UNREACHABLE = "can't be reached at";

/** Begins the warning of a document that waits for its vectors. */
export const AWAITS_VECTORS = "Searchable by keyword until it is embedded.";

export const isWaitNotice = (warning: string): boolean => warning.startsWith(AWAITS_VECTORS);
