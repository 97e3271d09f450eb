export async function sha256(data: string | Uint8Array | Blob): Promise<string> {
  if (data instanceof Blob) {
    const digest = new crypto.DigestStream("SHA-256");
    await data.stream().pipeTo(digest);
    return new Uint8Array(await digest.digest).toHex();
  }
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex();
}
