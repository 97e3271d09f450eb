import { append, lengthOf, textsOf } from "../flow/contents.ts";
import { type Cell, Table } from "../flow/table.ts";
import type { Content } from "../sections.ts";

/** Anything longer is the page itself, whatever its markup says. */
const LONGEST_NAVIGATION = 100_000;
const SHORTEST_ARTICLE = 1000;
const LONGEST_HELD_ROW = 500_000;

/** Where a page's contents go: into the open table cell, or out. It takes back what turns out to be navigation. */
export class Output {
  readonly #page: Content[] = [];
  readonly #tables: { table: Table; row: Cell[]; around: Content[] }[] = [];
  /** For each open element that may be navigation, how much had been seen when it began. */
  readonly #suspects: number[] = [];
  /** The letters and digits so far in such elements. */
  readonly #seen = { all: 0, linked: 0 };

  get #current(): Content[] {
    const open = this.#tables.at(-1);
    return open ? (open.row.at(-1)?.contents ?? open.around) : this.#page;
  }

  add(content: Content): void {
    this.#current.push(content);
  }

  count(text: string, linked: boolean): void {
    if (this.#suspects.length === 0) return;
    const { length } = text.replace(/[^\p{L}\p{N}]+/gu, "");
    this.#seen.all += length;
    if (linked) this.#seen.linked += length;
  }

  /** The contents that are final by now. */
  take(): Content[] {
    this.#releasePageInTable();
    return this.#suspects.some((start) => this.#mayBeNavigation(start)) ? [] : this.#page.splice(0);
  }

  /** A long page that stands in one table cell cannot wait in memory for the cell to end. */
  #releasePageInTable(): void {
    const [outer, inner] = this.#tables;
    const held = outer?.row.flatMap(({ contents }) => contents) ?? [];
    if (!outer || lengthOf(held.flatMap(textsOf)) < LONGEST_HELD_ROW) return;
    append(this.#page, [...outer.table.end(), ...held]);
    this.#tables.shift();
    if (inner) inner.around = this.#page;
  }

  /** Gives the function to call at the element's end. Only what is mostly links, or short and declared, is dropped. */
  suspectNavigation(hint: "declared" | "likely"): () => void {
    const [contents, before] = [this.#current, { ...this.#seen }];
    const { length } = contents;
    this.#suspects.push(before.all);
    return () => {
      this.#suspects.pop();
      const [all, linked] = [this.#seen.all - before.all, this.#seen.linked - before.linked];
      const isNavigation = hint === "declared" ? all < SHORTEST_ARTICLE || linked > all / 4 : linked > all * 0.6;
      if (!isNavigation || !this.#mayBeNavigation(before.all) || contents !== this.#current) return;
      const added = contents.splice(length);
      // A page's own title often stands in a header among links.
      if (hint === "likely") append(contents, added.filter(isPageTitle));
      Object.assign(this.#seen, before);
    };
  }

  #mayBeNavigation(start: number): boolean {
    return this.#seen.all - start < LONGEST_NAVIGATION;
  }

  openTable(): void {
    this.#tables.push({ table: new Table(), row: [], around: this.#current });
  }

  /** A cell lasts until the next, and a row likewise, because their end tags are optional and often left out. */
  openCell(columnSpan: number | undefined, rowSpan: number | undefined): void {
    this.#tables.at(-1)?.row.push({ contents: [], columnSpan, rowSpan });
  }

  endRow(): void {
    const open = this.#tables.at(-1);
    if (open?.row.length) append(open.around, open.table.add(open.row.splice(0)));
  }

  closeTable(): void {
    this.endRow();
    const open = this.#tables.pop();
    if (open) append(open.around, open.table.end());
  }
}

const isPageTitle = (content: Content): boolean => content.kind === "heading" && content.level === 1;
