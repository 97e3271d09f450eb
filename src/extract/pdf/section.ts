import { multiply } from "../measure/geometry.ts";
import { commonest, quantile, sum } from "../measure/lists.ts";
import { buildPage } from "../sections.ts";
import type { Section } from "../types.ts";
import type { PdfFile } from "./file.ts";
import { layOut } from "./layout/index.ts";
import { lineJoiner } from "./layout/line-breaks.ts";
import { runningLines } from "./layout/margins.ts";
import type { Outline } from "./outline.ts";
import type { PageText } from "./page.ts";
import { scanImages } from "./scan.ts";
import type { PageContent } from "./tables/grid.ts";

/** A scan may bear this much real text: a page number, a date stamp or the scanning app's name. */
const STAMP_CHARACTERS = 150;
/** How much of a page its pictures must cover to be a scan and not an illustration, and to be worth reading at all. */
const SCAN_SHARE = 0.6;
const ORNAMENT_SHARE = 0.02;
const UNMAPPED =
  "some text was not read, because its font has no Unicode map. Run OCR on the file and upload it again.";
const DOUBTFUL_TABLE = "a table's columns are unclear, so its lines stand as they are. Check its figures on the page.";
const PARTLY_DAMAGED = "damaged, so some text may be missing.";

/** `nearby` holds the page itself and its neighbours on both sides. */
export async function sectionOf(
  file: PdfFile,
  page: PageText,
  nearby: PageText[],
  contents: PageContent[],
): Promise<Section> {
  const { number } = page;
  const withWarning = (built: Section, warning: string): Section => {
    return { ...built, warnings: [...(built.warnings ?? []), `Page ${number}: ${warning}`] };
  };
  const built = buildPage(number, contents);
  const section = contents.some(({ isDoubtful }) => isDoubtful) ? withWarning(built, DOUBTFUL_TABLE) : built;
  const warn = (warning: string): Section => withWarning(section, warning);
  if (page.fault === "damaged") return warn("damaged, and not read.");
  if (page.fault === "crowded") return warn("not read, because it has too many separate pieces of text.");

  const imageShare = page.drawing?.imageShare ?? 0;
  const isShort = section.text.length < STAMP_CHARACTERS;
  const scan = () => scanImages(file, number);
  if ((isShort || page.fault === "garbled") && imageShare > SCAN_SHARE) return { ...section, scan };
  // With no text beside it, a smaller picture is read too. It can't stand for text that was lost, though.
  const hasOnlyPicture = !section.text && imageShare > ORNAMENT_SHARE;
  if (page.fault === "garbled") return { ...warn(UNMAPPED), ...(hasOnlyPicture && { scan }) };
  if (hasOnlyPicture) return { ...section, scan };
  if (isShort && page.drawing?.hasBrokenFont) return warn(PARTLY_DAMAGED);
  if (page.drawing?.hasOutlines && page.characters === 0) {
    return warn("only drawn shapes, and no text. If they are words, run OCR on the file and upload it again.");
  }
  return (await isCutShort(file, page, nearby)) ? warn(PARTLY_DAMAGED) : section;
}

export function contentsOf(page: PageText, nearby: PageText[], outline: Outline): PageContent[] {
  const pieces = nearby.flatMap(({ frames }) => frames.flatMap((frame) => frame.pieces));
  const bodySize = commonest(pieces, ({ size }) => Math.round(size * 4) / 4) ?? 0;
  const margins = nearby.flatMap((other) => other.margins);
  const running = new Set(
    page.margins.flatMap((margin) => runningLines(margin, margins, bodySize)).flatMap((line) => line.pieces),
  );
  const body = page.frames.map((frame) => ({ ...frame, pieces: frame.pieces.filter((piece) => !running.has(piece)) }));
  // Words that are all a page has are its content, even if the next pages say the same.
  const allRunning = sum(body, (frame) => frame.pieces.length) === 0 && nearby.every(isSparse);
  return layOut(allRunning ? page.frames : body, {
    titles: outline.bookmarksOn(page).map(({ title, level, top }) => {
      const y = top === undefined ? undefined : multiply(page.view, [1, 0, 0, 1, 0, top])[5];
      return { title, level, y };
    }),
    outlineDepth: outline.depth,
    tagged: page.tagged,
    bodySize,
    join: lineJoiner(
      pieces.map(({ runs }) =>
        runs
          .map(({ text }) => text)
          .join("")
          .trim(),
      ),
    ),
  });
}

const isSparse = ({ characters }: PageText): boolean => characters < STAMP_CHARACTERS;

/** pdf.js silently ends a page at damage. Asking it costs a second reading, so only short pages are asked about. */
async function isCutShort(file: PdfFile, page: PageText, nearby: PageText[]): Promise<boolean> {
  const usual = quantile(
    nearby.map(({ characters }) => characters),
    0.5,
  );
  if (page.characters > 0.6 * usual) return false;
  return file
    .withPage("check", page.number, (strict) => strict.getTextContent())
    .then(
      () => false,
      () => true,
    );
}
