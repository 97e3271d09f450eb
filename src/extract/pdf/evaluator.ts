/**
 * pdf.js's evaluator, made to report a page's operations one by one and keep none.
 *
 * Its public readings don't do: the text content has no rules and drops visible soft hyphens, and the operator list
 * holds every path, which for a site plan is gigabytes. The evaluator isn't exported, so this file alone knows its
 * methods, and package.json pins unpdf to a version that has them.
 */
import { AnnotationMode, OPS } from "unpdf/pdfjs";
import type { PdfPage } from "./file.ts";

/**
 * Hears what an operator list would hold, except that each segment of a path comes as an operation of its own,
 * `showText` has its font after its glyphs, and an image that isn't decoded is a `paintImageXObject` with no id.
 */
export type Listener = (op: number, args: unknown[]) => void;

export interface Glyph {
  unicode: string;
  originalCharCode: number;
  width: number;
  /** In a vertical font, the advance comes first. */
  vmetric?: number[];
  isSpace: boolean;
  category: { isWhitespace: boolean; isZeroWidthDiacritic: boolean; isInvisibleFormatMark: boolean };
}

export interface Font {
  /** Set in the stand-in for a font that could not be loaded. */
  error?: string;
  composite?: boolean;
  vertical?: boolean;
  isType3Font?: boolean;
  isCharBBox?: boolean;
  fontMatrix?: number[];
  bbox?: number[];
  widths: Record<number, number>;
  /** It has `firstChar` if it only takes each code for a character. */
  toUnicode: { has(code: number): boolean; firstChar?: number };
  /** These two are added here. */
  id: string;
  statesMap?: boolean;
  charsToGlyphs(codes: string): Glyph[];
}

interface Dictionary {
  objId?: string;
  get(key: string): unknown;
  getArray(key: string): unknown;
  has(key: string): boolean;
}

interface Evaluator {
  pageProxyId: number;
  parsingType3Font: boolean;
  options: { maxImageSize: number };
  getOperatorList(job: object): Promise<void>;
  loadFont(
    name: string | undefined,
    ...rest: unknown[]
  ): Promise<{ font: Font; loadedName: string; dict?: Partial<Dictionary> }>;
}

/** After this many operations, a form that has no text isn't run again. Nested forms can repeat a shape without end. */
const MAX_REPEATED_OPERATIONS = 500_000;

const listeners = new Map<number, Listener>();

export async function evaluate(page: PdfPage, listener: Listener): Promise<void> {
  // pdf.js evaluates a page only once until it is cleaned up.
  page.cleanup();
  listeners.set(page._id, listener);
  try {
    await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  } finally {
    listeners.delete(page._id);
  }
}

// No export, option or message leads to the evaluator's class: pdf.js's worker half publishes only its message handler,
// and keeps each document in a closure. The other way is to patch unpdf's minified bundle, in every build that loads it.
// So the first evaluator gives its class away as its constructor assigns this field, and the trap is then removed. Until
// then it is not enumerable, and no other object has such a field. If an update renames it, no PDF gives any text.
const TRAPPED_FIELD = "_regionalImageCache";
Object.defineProperty(Object.prototype, TRAPPED_FIELD, {
  configurable: true,
  set(this: Evaluator, value: unknown) {
    Reflect.deleteProperty(Object.prototype, TRAPPED_FIELD);
    Object.assign(this, { [TRAPPED_FIELD]: value });
    divert(Object.getPrototypeOf(this));
  },
});

function divert(prototype: Evaluator): void {
  const run = prototype.getOperatorList;
  prototype.getOperatorList = function (this: Evaluator, job) {
    const listener = this.parsingType3Font ? undefined : listeners.get(this.pageProxyId);
    return listener ? runLean(this, run, job, listener) : run.call(this, job);
  };
}

function runLean(base: Evaluator, run: Evaluator["getOperatorList"], job: object, listener: Listener): Promise<void> {
  let operations = 0;
  let texts = 0;
  let shownFont: Font | undefined;
  const textless = new Set<string | undefined>();
  const addOp = (op: number, args?: unknown[] | null): void => {
    operations++;
    listener(op, op === OPS.showText ? [args?.[0], shownFont] : (args ?? []));
  };
  const skip = async (): Promise<void> => {};
  const operatorList = { addOp, addImageOps: addOp, addDependency: skip };

  const lean: Evaluator = Object.assign(Object.create(base), {
    buildPath: addOp,
    parseShading: () => null,
    handleSMask: skip,
    handleColorN: async (_: unknown, op: number) => addOp(op),
    handleText(codes: string, { font }: { font: Font }): Glyph[] {
      const glyphs = font.charsToGlyphs(codes);
      texts += glyphs.length;
      shownFont = font;
      return glyphs;
    },
    async handleSetFont(...[resources, args, ref, , task, state, , , seen]: SetFontArguments): Promise<string> {
      const { font, loadedName, dict } = await base.loadFont(args?.[0]?.name, ref, resources, task, null, null, seen);
      state.font = Object.assign(font, { id: loadedName, statesMap: dict?.has?.("ToUnicode") });
      return loadedName;
    },
    async buildFormXObject(...[outer, stream, , , task, initialState, , prevRefs]: FormArguments): Promise<void> {
      const { dict } = stream;
      if (operations > MAX_REPEATED_OPERATIONS && textless.has(dict.objId)) return;
      const before = texts;
      const own = dict.get("Resources");
      const resources = own instanceof outer.constructor ? own : outer;
      addOp(OPS.paintFormXObjectBegin, [dict.getArray("Matrix")]);
      await run.call(lean, { stream, task, resources, operatorList, initialState, prevRefs });
      addOp(OPS.paintFormXObjectEnd);
      if (texts === before) textless.add(dict.objId);
    },
    ...(base.options.maxImageSize === 0 && { buildPaintImageXObject: async () => addOp(OPS.paintImageXObject) }),
  });
  return run.call(lean, { ...job, operatorList });
}

type SetFontArguments = [unknown, [{ name?: string }?] | null, unknown, unknown, unknown, { font: Font }, ...unknown[]];
type FormArguments = [Dictionary, { dict: Dictionary }, ...unknown[]];
