import { most } from "../measure/lists.ts";
import type { PdfDocument } from "./file.ts";

export interface Bookmark {
  title: string;
  /** Counts from 1. */
  level: number;
  /** The height that it points at, in the page's own upward coordinates. */
  top: number | undefined;
}

export interface Outline {
  /** 0 when there is none. */
  depth: number;
  /** A destination names its page by object number or, against the standard, by index. */
  bookmarksOn(page: { number: number; object?: number }): Bookmark[];
}

type OutlineNode = NonNullable<Awaited<ReturnType<PdfDocument["getOutline"]>>>[number];

const MAX_BOOKMARKS = 20_000;
const MAX_LEVEL = 6;
/** Scanners and merging tools make a bookmark of each page or file. */
const JUNK = /^(?:(?:page|slide|scan|image)?[ _]*\d*|.*\.(?:pdf|tiff?|jpe?g|html?|docx?))$/i;
/** Where each kind of destination holds its height. */
const TOP_AT: Record<string, number> = { XYZ: 3, FitH: 2, FitBH: 2, FitR: 5 };

/** Entries that lead nowhere are left out, as is a damaged outline. */
export async function readOutline(pdf: PdfDocument): Promise<Outline> {
  const bookmarks: (Bookmark & { page: string })[] = [];
  const visit = async (nodes: OutlineNode[], level: number): Promise<void> => {
    for (const { title, dest, items } of nodes) {
      if (bookmarks.length === MAX_BOOKMARKS) return;
      const target = typeof dest === "string" ? await pdf.getDestination(dest).catch(() => null) : dest;
      if (target && !JUNK.test(title.trim())) {
        const [to, kind] = target;
        const top = target[TOP_AT[kind?.name] ?? -1];
        const page = typeof to === "number" ? `page ${to + 1}` : `object ${to?.num}`;
        bookmarks.push({ title, level, page, top: typeof top === "number" ? top : undefined });
      }
      if (level < MAX_LEVEL) await visit(items, level + 1);
    }
  };
  await visit((await pdf.getOutline().catch(() => null)) ?? [], 1);
  const byPage = Map.groupBy(bookmarks, ({ page }) => page);
  return {
    depth: Math.max(
      0,
      most(bookmarks, ({ level }) => level),
    ),
    bookmarksOn: ({ number, object }) => byPage.get(`object ${object}`) ?? byPage.get(`page ${number}`) ?? [],
  };
}
