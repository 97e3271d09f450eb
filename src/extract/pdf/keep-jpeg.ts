/**
 * pdf.js offers each colour JPEG to the browser's `ImageDecoder`, and hands over whatever that returns. workerd has
 * none, so this one returns the JPEG itself: a vision model takes it as it is, and decoding a 600 dpi page would need
 * more memory than a Worker has.
 */
export class JpegKeeper {
  readonly jpeg: Uint8Array;

  constructor({ data }: { data: Uint8Array }) {
    this.jpeg = data;
  }

  static async isTypeSupported(type: string): Promise<boolean> {
    return type === "image/jpeg";
  }

  async decode(): Promise<{ image: JpegKeeper }> {
    return { image: this };
  }

  close(): void {}
}

/** Must be called before pdf.js is imported, which is when it looks for a decoder. */
export function keepJpegsUndecoded(): void {
  Object.assign(globalThis, { ImageDecoder: JpegKeeper });
}
