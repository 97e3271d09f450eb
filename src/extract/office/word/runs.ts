import { attribute, child, children, descendants, textOf, type XmlElement } from "../../container/xml-element.ts";
import { superscript } from "../../flow/numerals.ts";
import { linearMath } from "../math.ts";
import { integerSetting, isSet, setting } from "./styles.ts";

/** Tracked deletions, pronunciation guides and settings. */
const UNSEEN = new Set(["del", "moveFrom", "rt", "pPr", "rPr", "sdtPr"]);
const ANCHORS = new Set(["footnoteReference", "endnoteReference", "commentReference", "txbxContent"]);
const CHARACTERS = new Map(Object.entries({ tab: "\t", ptab: "\t", br: "\n", cr: "\n", noBreakHyphen: "-" }));

/** Symbol fonts draw their own signs for ordinary character codes. */
const SYMBOL_FONTS = new Map([
  [
    "Symbol",
    {
      codes: "abcdefghiklmnopqrstuwxyzDFGLPQSWY£¥®°±³´·¸¹»",
      signs: "αβχδεφγηικλμνοπθρστυωξψζΔΦΓΛΠΘΣΩΨ≤∞→°±≥×•÷≠≈",
    },
  ],
  ["Wingdings", { codes: "o¨ûüýþàè", signs: "☐☐✗✓☒☑→→" }],
]);

/**
 * The visible text of a paragraph or of anything in one. `anchor` is told of each note, comment and text box, and
 * gives what stands for it in the line.
 */
export function inlineText(element: XmlElement, anchor: (element: XmlElement) => string): string {
  const { name } = element;
  if (name === "t") return textOf(element);
  if (UNSEEN.has(name)) return "";
  if (ANCHORS.has(name)) return anchor(element);
  if (name === "oMath") return linearMath(element);
  if (name === "sym") return symbol(element);
  if (name === "ffData") return formValue(element);
  const format = name === "r" ? child(element, "rPr") : undefined;
  if (isSet(format, "vanish")) return "";
  let text = CHARACTERS.get(name) ?? "";
  for (const inner of element.children) if (typeof inner !== "string") text += inlineText(inner, anchor);
  return setting(format, "vertAlign") === "superscript" ? superscript(text) : text;
}

export function isAllBold(paragraph: XmlElement): boolean {
  return descendants(paragraph, "r").every((run) => isSet(child(run, "rPr"), "b") || !textOf(child(run, "t")).trim());
}

function symbol(element: XmlElement): string {
  const code = Number.parseInt(attribute(element, "char") ?? "", 16);
  const font = SYMBOL_FONTS.get(attribute(element, "font") ?? "");
  if (!font) return code > 0xff && code < 0xe000 ? String.fromCharCode(code) : "";
  return font.signs.charAt(font.codes.indexOf(String.fromCharCode(code & 0xff)));
}

/** The older form fields keep a tick or a choice in their settings, not as text. */
function formValue(field: XmlElement): string {
  const box = child(field, "checkBox");
  if (box) return isSet(box, child(box, "checked") ? "checked" : "default") ? "☒" : "☐";
  const menu = child(field, "ddList");
  return attribute(children(menu, "listEntry")[integerSetting(menu, "result") ?? 0], "val") ?? "";
}
