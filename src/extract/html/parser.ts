import { type Handler, Parser } from "htmlparser2";

/** Browsers stop nesting at the same depth. */
const MAX_DEPTH = 512;
const RAW_TEXT = new Set(["script", "style", "title", "textarea"]);

export type HtmlHandler = Pick<Handler, "onopentag" | "ontext" | "onclosetag">;

/**
 * Each tag costs htmlparser2 time in proportion to its depth, and pages that never close their tags get very deep.
 * Past the limit, this parser takes each new element to be empty, so its text falls to the element around it.
 */
export class HtmlParser extends Parser {
  readonly #nesting: { depth: number };
  #opensTooDeep = false;

  constructor(handler: HtmlHandler, { xhtml }: { xhtml: boolean }) {
    const nesting = { depth: 0 };
    const counting: HtmlHandler = {
      ontext: (text) => handler.ontext(text),
      onopentag(name, attributes, implied) {
        nesting.depth++;
        handler.onopentag(name, attributes, implied);
      },
      onclosetag(name, implied) {
        nesting.depth--;
        handler.onclosetag(name, implied);
      },
    };
    super(counting, { recognizeSelfClosing: xhtml, recognizeCDATA: xhtml });
    this.#nesting = nesting;
  }

  override onopentagname(start: number, end: number): void {
    this.#opensTooDeep = this.#nesting.depth >= MAX_DEPTH;
    super.onopentagname(start, end);
  }

  override onclosetag(start: number, end: number): void {
    this.#opensTooDeep = false;
    super.onclosetag(start, end);
  }

  protected override isVoidElement(name: string): boolean {
    if (super.isVoidElement(name)) return true;
    return this.#opensTooDeep && !(RAW_TEXT.has(name) && this.#nesting.depth < 2 * MAX_DEPTH);
  }
}
