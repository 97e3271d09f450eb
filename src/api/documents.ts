import { z } from "@hono/zod-openapi";
import { readStatedDate } from "../text/stated-date.ts";
import { CollectionName, line, Metadata } from "./common.ts";
import { DEEPEST_NESTING, nestsDeeperThan } from "./nesting.ts";

export const MAX_FILE_BYTES = 64 * 1024 * 1024;
export const LONGEST_PATH = 1024;
export const MAX_DOCUMENTS_PER_REQUEST = 1000;

export const DocumentStatus = z.enum(["queued", "indexing", "waiting", "ready", "failed"]);
export type DocumentStatus = z.infer<typeof DocumentStatus>;

export const DateFrom = z.enum(["correction", "metadata", "name", "text", "properties", "upload"]);
export type DateFrom = z.infer<typeof DateFrom>;

const ISO_DATE = /^\d{4}(-\d\d(-\d\d(T\d\d:\d\d(:\d\d(\.\d{1,9})?)?(Z|[+-]\d\d:\d\d)?)?)?)?$/;

const OwnDate = z
  .string()
  .refine(
    (text) => ISO_DATE.test(text) && readStatedDate(text) !== undefined,
    "must be a real date with the year first, such as 2026-05-04, 2026-05 or 2026",
  )
  .describe("`YYYY`, `YYYY-MM`, `YYYY-MM-DD` or an ISO instant");

export const Corrections = z
  .object({ date: OwnDate, title: line(300), metadata: Metadata.describe("A key that is null has been removed") })
  .partial();
export type Corrections = z.infer<typeof Corrections>;

export const Document = z
  .object({
    id: z.string(),
    collection: z.string(),
    path: z.string(),
    title: z.string(),
    status: DocumentStatus,
    error: z.string().nullable(),
    errorCode: z.string().nullable().describe("Such as `password_required`, `wrong_password` or `needs_vision_model`"),
    warnings: z.array(z.string()),
    pages: z.int().nullable(),
    pagesRead: z.int().nullable(),
    chunks: z.int(),
    embedded: z.int(),
    format: z.string().nullable(),
    bytes: z.int(),
    sha256: z.string().describe("Of the original bytes"),
    author: z.string().nullable(),
    date: z.string().describe("The document's own date, or else its upload's"),
    ownDate: z.string().nullable().describe("Its own date as precisely as it is known, such as `2026-05`"),
    dateFrom: DateFrom.describe("Where the date came from. `metadata` includes front matter and a mail's header"),
    uploadedAt: z.string(),
    metadata: Metadata,
    corrections: Corrections.describe("What `PATCH` has put right. The fields above include it"),
    origin: z.string().nullable().describe("The uploader's own mark; `carrel sync` keeps its folder's here"),
    parentId: z.string().nullable().describe("The mail or archive that holds it"),
    sameAs: z.string().nullable().describe("The path of a document with the same bytes and another `origin`"),
    members: z.int().describe("How many documents have this one as their `parentId`"),
  })
  .openapi("Document");
export type Document = z.infer<typeof Document>;

export const DocumentList = z.object({ documents: z.array(Document), cursor: z.string().nullable() });
export type DocumentList = z.infer<typeof DocumentList>;

export const Path = line(LONGEST_PATH);
const Origin = line(1024);

export const DocumentChange = z
  .object({
    path: Path,
    date: OwnDate.nullable(),
    title: Corrections.shape.title.unwrap().nullable(),
    metadata: Metadata.nullable().describe("Sets these keys and keeps the others. A key that is null is removed"),
  })
  .partial()
  .refine((change) => Object.keys(change).length > 0, "must have a path, date, title or metadata")
  .describe("A null date, title or metadata withdraws that correction");
export type DocumentChange = z.infer<typeof DocumentChange>;

export const DocumentIds = z.object({ ids: z.array(z.string().max(200)).min(1).max(1000) });

export const ReadOptions = z.object({
  password: z.string().max(1024).optional().describe("Erased once the file has been read"),
  encoding: z.string().max(40).optional().describe("Such as `windows-1251`; overrides the guess"),
});
export type ReadOptions = z.infer<typeof ReadOptions>;

export const Upload = z
  .instanceof(File, { error: "must be a file; with curl, use -F file=@report.pdf" })
  .openapi({ type: "string", format: "binary" });

export const oneOrMore = <T extends z.ZodType>(item: T) =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item).max(200));

/** Reads a form's field that holds JSON. */
export const parseJson =
  (deepest: number) =>
  (text: unknown, context: z.RefinementCtx): unknown => {
    try {
      if (typeof text === "string" && !nestsDeeperThan(deepest, text)) return JSON.parse(text);
    } catch {
      // Reported below.
    }
    context.addIssue({ code: "custom", message: `must be JSON, nested at most ${deepest} levels deep` });
    return z.NEVER;
  };

export const FileUpload = ReadOptions.extend({
  file: oneOrMore(Upload),
  collection: CollectionName.optional(),
  path: oneOrMore(Path).optional().describe("One for each file; by default, the file's name"),
  title: line(1024).optional(),
  metadata: z.preprocess(parseJson(DEEPEST_NESTING), Metadata).optional().describe("A JSON object"),
  origin: Origin.optional(),
});
export type FileUpload = z.infer<typeof FileUpload>;

export const TextUpload = z.object({
  collection: CollectionName.optional(),
  documents: z
    .array(
      z.object({
        path: Path,
        title: z.string().max(4096).nullish(),
        content: z.string(),
        metadata: Metadata.nullish(),
      }),
    )
    .min(1)
    .max(MAX_DOCUMENTS_PER_REQUEST),
});
export type TextUpload = z.infer<typeof TextUpload>;

export const DocumentQuery = z.object({
  collection: CollectionName.optional(),
  cursor: z.string().max(8192).optional(),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
  path: Path.optional().describe("Exactly this path"),
  find: z.string().max(200).optional().describe("Text in the path or title"),
  status: z
    .enum([...DocumentStatus.options, "pending"])
    .optional()
    .describe("`pending`: neither ready nor failed"),
});
export type DocumentQuery = z.infer<typeof DocumentQuery>;

export const Wait = z.object({
  wait: z.stringbool().optional().describe("Reply once each is ready, failed or waiting"),
});
