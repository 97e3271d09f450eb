/**
 * Raise this in a release that reads any file better, and list the formats that gain. Their documents are then read
 * again, and so is every file that an older reader refused.
 */
export const READER_VERSION = 2;

/** By the format under which an older reader stored a document: the last version that reads it otherwise. */
export const CHANGED_IN: Record<string, number> = {
  pdf: 2,
  png: 2,
  jpeg: 2,
  webp: 2,
  tiff: 2,
  text: 2,
  markdown: 2,
  code: 2,
  csv: 2,
  json: 2,
  html: 2,
  docx: 2,
  xlsx: 2,
  pptx: 2,
  odt: 2,
  ods: 2,
  odp: 2,
  odg: 2,
  epub: 2,
  eml: 2,
  mbox: 2,
};
