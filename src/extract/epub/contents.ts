import { cleanLine } from "../clean.ts";
import { unlessUnreadable } from "../container/faults.ts";
import { readXml } from "../container/xml.ts";
import { attribute, child, descendants, textOf, type XmlElement } from "../container/xml-element.ts";
import { resolveEntry, type Zip } from "../container/zip.ts";
import { heading } from "../flow/contents.ts";
import type { Content } from "../sections.ts";

interface Chapter {
  title: string;
  level: number;
}

/** A book's table of contents. It gives headings to chapters that have none, and the right level to those that do. */
export class TableOfContents {
  /** By `file#id`, where the start of a file has the empty id. */
  readonly #chapters = new Map<string, Chapter>();
  #file = "";
  #reached: Chapter[] = [];
  #level = 0;

  /** From an EPUB 3 navigation document or an EPUB 2 NCX. A book reads well enough without a broken one. */
  static async read(zip: Zip, name: string | undefined): Promise<TableOfContents> {
    const contents = new TableOfContents();
    if (name === undefined) return contents;
    const visit = (parent: XmlElement | undefined, level: number): void => {
      for (const entry of descendants(parent, "li", "navPoint")) {
        const link = child(entry, "a") ?? child(entry, "content");
        const reference = attribute(link, "href") ?? attribute(link, "src") ?? "";
        const [path, id = ""] = reference.split("#");
        const key = `${path ? resolveEntry(zip, name, path) : name}#${id}`;
        const title = cleanLine(textOf(child(entry, "navLabel") ?? link));
        if (reference && title && !contents.#chapters.has(key)) contents.#chapters.set(key, { title, level });
        visit(entry, level + 1);
      }
    };
    const lists = descendants(await unlessUnreadable(readXml(zip.stream(name))), "nav", "navMap");
    visit(lists.find((list) => attribute(list, "type")?.includes("toc")) ?? lists[0], 1);
    return contents;
  }

  /** Chapters that were reached and held no text, such as a cover, are forgotten. */
  open(file: string): void {
    this.#file = file;
    this.#reached = [];
    this.reach("");
  }

  reach(id: string): void {
    const key = `${this.#file}#${id}`;
    const chapter = this.#chapters.get(key);
    if (!chapter) return;
    this.#chapters.delete(key);
    this.#reached = [...this.#reached.filter(({ level }) => level < chapter.level), chapter];
  }

  place(content: Content): Content[] {
    const outer = this.#reached.splice(0);
    const chapter = outer.pop();
    if (!chapter) {
      return [content.kind === "heading" ? { ...content, level: Math.max(content.level, this.#level + 1) } : content];
    }
    this.#level = chapter.level;
    const headings = outer.map(({ level, title }) => heading(level, title));
    const text = "text" in content ? content.text : "";
    // The chapter's own first line serves, unless the table of contents says more, as "3. The Storm" does than "3".
    if (comparable(text) === comparable(chapter.title)) return [...headings, heading(chapter.level, text)];
    if (content.kind !== "heading") return [...headings, heading(chapter.level, chapter.title), content];
    const saysMore = comparable(chapter.title).includes(comparable(text));
    return [...headings, heading(chapter.level, saysMore ? chapter.title : text)];
  }
}

const comparable = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "");
