import { cp } from "node:fs/promises";

// Chinese, Japanese and Korean PDFs often name one of Adobe's character maps instead of embedding it.
await cp(new URL("cmaps/", import.meta.resolve("pdfjs-dist/package.json")), "public/build/cmaps", { recursive: true });
