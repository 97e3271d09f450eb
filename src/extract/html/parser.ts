import { type Handler, Parser } from "htmlparser2";

/** Browsers stop nesting at the same depth. */
const MAX_DEPTH = 512;
const RAW_TEXT = new Set(["script", "style", "title", "textarea"]);

export type HtmlHandler = Pick<Handler, "onopentag" | "ontext" | "onclosetag">;

/**
 * htmlparser2 with two of a browser's allowances for careless pages. Both work by calling an element void, for which
 * the parser ignores the end tag.
 * - A tag costs time in proportion to its depth, so past the limit each new element is taken to be empty.
 * - An end tag inside a table closes nothing outside it, or a stray `</div>` would scatter the remaining cells.
 */
export class HtmlParser extends Parser {
  readonly #open: string[];
  #tag: "start" | "start too deep" | "end" = "start";

  constructor(handler: HtmlHandler, { xhtml }: { xhtml: boolean }) {
    const open: string[] = [];
    const tracking: HtmlHandler = {
      ontext: (text) => handler.ontext(text),
      onopentag(name, attributes, implied) {
        open.push(name);
        handler.onopentag(name, attributes, implied);
      },
      onclosetag(name, implied) {
        open.pop();
        handler.onclosetag(name, implied);
      },
    };
    super(tracking, { recognizeSelfClosing: xhtml, recognizeCDATA: xhtml });
    this.#open = open;
  }

  override onopentagname(start: number, end: number): void {
    this.#tag = this.#open.length < MAX_DEPTH ? "start" : "start too deep";
    super.onopentagname(start, end);
  }

  override onclosetag(start: number, end: number): void {
    this.#tag = "end";
    super.onclosetag(start, end);
  }

  protected override isVoidElement(name: string): boolean {
    if (super.isVoidElement(name)) return true;
    if (this.#tag === "start") return false;
    if (this.#tag === "start too deep") return !RAW_TEXT.has(name) || this.#open.length > 2 * MAX_DEPTH;
    const depth = this.#open.lastIndexOf(name);
    return depth >= 0 && this.#open.includes("table", depth + 1);
  }
}
