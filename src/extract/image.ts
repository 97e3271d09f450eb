import type { Extractor } from "./types.ts";

export const extractImage: Extractor = async (source) => {
  const [first] = await source.read(0, 1);
  const format = first === 0x89 ? "png" : "jpeg";
  return {
    info: { format, mediaType: `image/${format}`, pages: 1 },
    sections: (from) =>
      from > 0 ? [] : [{ page: 1, text: "", blocks: [], scan: async () => [await source.read(0, source.size)] }],
  };
};
