import { AnnotationMode, OPS } from "unpdf/pdfjs";
import type { PdfPage } from "./file.ts";
import { type Matrix, multiply } from "./geometry.ts";

export interface Operation {
  op: number;
  args: unknown[];
  /** From the current space to the page as it is shown, in points from its top left corner. */
  matrix: Matrix;
}

export const SAVES = new Set([OPS.save, OPS.paintFormXObjectBegin]);
export const RESTORES = new Set([OPS.restore, OPS.paintFormXObjectEnd]);

/** What a page draws, in order. */
export async function readOperations(page: PdfPage): Promise<Operation[]> {
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  let matrix = page.getViewport({ scale: 1 }).transform as Matrix;
  const saved: Matrix[] = [];
  return fnArray.map((op, index) => {
    const args = argsArray[index] ?? [];
    if (SAVES.has(op)) saved.push(matrix);
    if (RESTORES.has(op)) matrix = saved.pop() ?? matrix;
    if (op === OPS.transform) matrix = multiply(matrix, args);
    if (op === OPS.paintFormXObjectBegin && args[0]) matrix = multiply(matrix, args[0]);
    return { op, args, matrix };
  });
}

/** Waits for a font or an image that an operation names. */
export function pageObject<T>(page: PdfPage, id: string): Promise<T> {
  return new Promise((resolve) => (id.startsWith("g_") ? page.commonObjs : page.objs).get(id, resolve));
}
