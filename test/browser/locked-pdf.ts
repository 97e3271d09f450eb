import { PDFDocument } from "@cantoo/pdf-lib";

export async function lockedPdf(pdf: Uint8Array, password: string): Promise<Uint8Array> {
  const document = await PDFDocument.load(pdf);
  document.encrypt({ userPassword: password, ownerPassword: password });
  return document.save();
}
