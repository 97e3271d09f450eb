const keyOf = (digest: string): string => `judges/${encodeURIComponent(digest)}`;

/** A pass is an empty object, so that it outlives the isolate. A failure takes a call or two to find again. */
export const hasPassedSelfTest = async (files: R2Bucket, digest: string): Promise<boolean> =>
  (await files.head(keyOf(digest))) !== null;

export async function recordPassedSelfTest(files: R2Bucket, digest: string): Promise<void> {
  await files.put(keyOf(digest), "");
}
