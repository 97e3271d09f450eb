// biome-ignore-all lint/suspicious/noControlCharactersInRegex: signatures are bytes
/** The patterns match a file's first bytes, taken as one character each. */
export const ZIP = /^PK(?:\x03\x04|\x05\x06)/;
export const COMPOUND_FILE = /^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/;
export const RTF = /^(?:\xef\xbb\xbf)?\s*\{\\rtf/;
/** Excel's records with no container, as its first versions and many exporting programs write them. */
export const BARE_WORKBOOK = /^\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0..(?:[\x05\x10]\0|\0\x01)/s;
export const PDF = /^(?:\xef\xbb\xbf)?[\s\0]*%PDF-\d/;

export const IMAGE = new RegExp(
  [
    /^\x89PNG\r\n/,
    /^\xff\xd8\xff/,
    /^GIF8[79]a.{0,12}[\0-\x08\x80-\xff]/,
    /^RIFF....WEBP/,
    /^(?:II\*\0|MM\0\*)/,
    /^BM....\0\0\0\0..\0\0/,
    /^\0\0..ftyp(?:hei[cxms]|hev[cx]|m[is]f1|avi[fs])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "s",
);

const UNPACK = "Unpack it and upload the files inside.";

/** Formats that people try and that Carrel doesn't read, each with what to do instead. */
export const UNREAD_FORMATS: [signature: RegExp, message: string][] = [
  [/^\x1f\x8b\x08/, `This is a gzip archive, not a document. ${UNPACK}`],
  [/^7z\xbc\xaf\x27\x1c/, `This is a 7-Zip archive, not a document. ${UNPACK}`],
  [/^Rar!\x1a\x07/, `This is a RAR archive, not a document. ${UNPACK}`],
  [/^(?:BZh\d1AY&SY|\xfd7zXZ\0|\x28\xb5\x2f\xfd)/, `This is a compressed archive, not a document. ${UNPACK}`],
  [/^.{256}\0ustar[\0 ]/s, `This is a tar archive, not a document. ${UNPACK}`],
  [/^.{60}BOOKMOBI/s, "This is a Kindle book, which Carrel cannot read. Convert it to EPUB."],
  [/^(?:II\+\0\x08\0|MM\0\+\0\x08)/, "This is a BigTIFF image, which Carrel cannot read. Save it as PNG, JPEG or PDF."],
  [/^AT&TFORM/, "This is a DjVu file, which Carrel cannot read. Convert it to PDF."],
  [/^%!PS-Adobe/, "This is a PostScript file, which Carrel cannot read. Convert it to PDF."],
  [/^\xffWPC/, "This is a WordPerfect file, which Carrel cannot read. Save it as .docx or PDF."],
  [/^!BDN.{4}SM/s, "This is an Outlook mailbox, which Carrel cannot read. Save its messages as .eml files."],
  [/^SQLite format 3\0/, "This is an SQLite database, not a document. Export its tables as CSV."],
  [
    /^(?:ID3[\x02-\x04]\0|OggS\0|fLaC[\0\x80]|RIFF....(?:WAVE|AVI )|\0\0..ftyp|\x1a\x45\xdf\xa3)/s,
    "This is an audio or video file, which Carrel cannot read. Upload a transcript instead.",
  ],
];
