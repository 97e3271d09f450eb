import { cleanLine } from "../clean.ts";
import type { DocumentInfo } from "../types.ts";
import type { PdfDocument } from "./file.ts";

/** What programs write when the author gave no title: a placeholder, a file's name or an identifier. */
const JUNK_TITLES = [
  /^(untitled|unknown|unnamed|no title|title|none|null|unbenannt|sans titre|sin título|document|dokument|slide|folie|presentation|powerpoint presentation|layout|print|scan|scanned document|book|sheet)([ _-]*(document|\d+))?$/i,
  /^\(.*\)$|^about:blank$|^(https?|file):|^[a-z]:\\|^\/\w+\//i,
  /^microsoft (office )?(word|powerpoint|excel) - /i,
  /\.(docx?|rtf|odt|pptx?|xlsx?|pdf|dvi|tex|e?ps|indd|qx[dp]|fm|cdr|ai|pmd|wpd|txt|html?|tiff?|jpe?g|png)$/i,
  /^\P{L}*$|^[\da-f-]{16,}$/iu,
];
const JUNK_AUTHOR = /^\(?(unknown|anonymous|none|user|admin|administrator|owner|author|microsoft office user)\)?$/i;
const LONGEST_VALUE = 300;

const XFA_WARNING =
  "This PDF is an XFA form, whose content only Adobe Reader shows. Print it to a new PDF there and upload that.";

export async function readInfo(pdf: PdfDocument): Promise<DocumentInfo> {
  // Damaged metadata is no reason to refuse the pages.
  const found = await pdf.getMetadata().catch(() => undefined);
  const dictionary = (found?.info ?? {}) as Record<string, unknown>;
  const stated = (key: string, xmpKey: string): string[] =>
    [dictionary[key], found?.metadata?.get(xmpKey)]
      .map((value) => (Array.isArray(value) ? value.join(", ") : value))
      .filter((value) => typeof value === "string")
      .map((value) => cleanLine(value.slice(0, LONGEST_VALUE)))
      .filter(Boolean);
  return {
    format: "pdf",
    mediaType: "application/pdf",
    pages: pdf.numPages,
    title: stated("Title", "dc:title").find((title) => !JUNK_TITLES.some((junk) => junk.test(title))),
    author: stated("Author", "dc:creator").find((author) => !JUNK_AUTHOR.test(author)),
    date: [...stated("CreationDate", "xmp:createdate"), ...stated("ModDate", "xmp:modifydate")]
      .map(isoDate)
      .find(Boolean),
    warnings: dictionary.IsXFAPresent && !dictionary.IsAcroFormPresent ? [XFA_WARNING] : [],
  };
}

/** From `D:20240131093000+01'00'`, of which all but the year is optional, or from XMP's ISO form. */
function isoDate(text: string): string | undefined {
  const parts =
    /^(?:D:)?(\d{4})-?(\d\d)?-?(\d\d)?T?(\d\d)?:?(\d\d)?:?(\d\d)?(?:\.\d+)?(?:([+-]\d\d)[':]?(\d\d)?)?/.exec(text);
  if (!parts) return undefined;
  const [, year, month = "01", day = "01", hour = "00", minute = "00", second = "00", zone = "+00", zoneMinute = "00"] =
    parts;
  const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${zone}:${zoneMinute}`);
  // A clock that was never set reads 1970 or earlier.
  return date.getUTCFullYear() > 1970 ? date.toISOString() : undefined;
}
