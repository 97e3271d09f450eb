import { readDescription } from "../../store/finding/text.ts";
import { readSection, visionSections } from "../../store/indexing/rereading.ts";
import { fromStorage } from "../../store/trouble.ts";
import type { OpenText, ReadSection } from "../reading/open-text.ts";

/** A new reading keeps the pages that a vision model read for the old one: they cost the GPU's time, and are the better. */
export async function keepingVisionPages(db: D1Database, old: number, text: OpenText): Promise<OpenText> {
  const kept = await fromStorage(visionSections(db, old));
  if (kept.size === 0) return text;
  const { warnings = [] } = (await fromStorage(readDescription(db, old))) ?? {};
  const remark =
    /read by OCR with .*/.exec(warnings.join("\n"))?.[0] ?? "read by a vision model, which can make mistakes.";
  const next = async (): Promise<IteratorResult<ReadSection>> => {
    const fresh = await text.sections.next();
    const id = fresh.done ? undefined : kept.get(fresh.value.page);
    const section = id === undefined ? null : await fromStorage(readSection(db, id));
    return section ? { value: { ...section, warnings: [`Page ${section.page}: ${remark}`] } } : fresh;
  };
  return { ...text, sections: { next } };
}
