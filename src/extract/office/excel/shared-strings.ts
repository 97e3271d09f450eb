import { tooLarge } from "../../container/faults.ts";
import { child, children, textOf, type XmlElement } from "../../container/xml-element.ts";
import type { Part } from "../package.ts";

const STRINGS_PER_PAGE = 1024;
/** Each string also counts four, for its place in the index. */
const MAX_CHARACTERS = 64_000_000;

/** A workbook's texts, which cells name by number. They are packed, since a million small strings fill the isolate. */
export class SharedStrings {
  readonly #pages: { text: string; ends: Uint32Array }[] = [];

  static async read(workbook: Part): Promise<SharedStrings> {
    const shared = new SharedStrings();
    const pending: string[] = [];
    let characters = 0;
    for await (const item of workbook.stream(workbook.targets("sharedStrings")[0], ["sst"])) {
      if (item.name !== "si") continue;
      const text = richText(item);
      characters += text.length + 4;
      if (characters > MAX_CHARACTERS) throw tooLarge("its cells hold more distinct text than fits in memory");
      if (pending.push(text) === STRINGS_PER_PAGE) shared.#pack(pending.splice(0));
    }
    shared.#pack(pending);
    return shared;
  }

  get(index: number): string {
    const page = this.#pages[Math.floor(index / STRINGS_PER_PAGE)];
    const at = index % STRINGS_PER_PAGE;
    return page?.text.slice(page.ends[at - 1] ?? 0, page.ends[at] ?? 0) ?? "";
  }

  #pack(strings: string[]): void {
    let end = 0;
    const ends = Uint32Array.from(strings, ({ length }) => {
      end += length;
      return end;
    });
    this.#pages.push({ text: strings.join(""), ends });
  }
}

/** The text of a string item, without its pronunciation guides. */
export function richText(item: XmlElement | undefined): string {
  const pieces = children(item).map((piece) => {
    if (piece.name === "r") return textOf(child(piece, "t"));
    return piece.name === "t" ? textOf(piece) : "";
  });
  return unescapeControls(pieces.join(""));
}

/** Characters that XML cannot hold are written as `_x000D_`. */
export function unescapeControls(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
