import type { PdfDocument } from "./file.ts";

export interface Bookmark {
  title: string;
  /** Counts from 1. */
  level: number;
  page: number;
  /** The height that it points at, in the page's own upward coordinates. */
  top: number | undefined;
}

type OutlineNode = NonNullable<Awaited<ReturnType<PdfDocument["getOutline"]>>>[number];

const MAX_BOOKMARKS = 20_000;
const MAX_LEVEL = 6;
/** Scanners and merging tools make a bookmark of each page or file. */
const JUNK = /^\s*((page|slide|scan|image)?[ _]*\d*|.*\.(pdf|tiff?|jpe?g|html?|docx?))\s*$/i;
/** Where each kind of destination holds its height. */
const TOP_AT: Record<string, number> = { XYZ: 3, FitH: 2, FitBH: 2, FitR: 5 };

/** The outline's entries by page. Those that lead nowhere are left out, as is a damaged outline. */
export async function readOutline(pdf: PdfDocument): Promise<Map<number, Bookmark[]>> {
  const bookmarks: Bookmark[] = [];
  const visit = async (nodes: OutlineNode[], level: number): Promise<void> => {
    for (const node of nodes) {
      if (bookmarks.length === MAX_BOOKMARKS) return;
      const target = JUNK.test(node.title) ? undefined : await locate(pdf, node.dest).catch(() => undefined);
      if (target) bookmarks.push({ title: node.title, level, ...target });
      if (level < MAX_LEVEL) await visit(node.items, level + 1);
    }
  };
  await visit((await pdf.getOutline().catch(() => null)) ?? [], 1);
  return Map.groupBy(bookmarks, ({ page }) => page);
}

async function locate(
  pdf: PdfDocument,
  dest: OutlineNode["dest"],
): Promise<Pick<Bookmark, "page" | "top"> | undefined> {
  const target = typeof dest === "string" ? await pdf.getDestination(dest) : dest;
  if (!target) return undefined;
  const [page, kind] = target;
  const top = target[TOP_AT[kind?.name] ?? -1];
  const index = typeof page === "number" ? page : await pdf.getPageIndex(page);
  return { page: index + 1, top: typeof top === "number" ? top : undefined };
}
