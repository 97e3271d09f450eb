import { expect, test } from "vitest";
import { decodeText } from "../../../src/extract/encoding/decode.ts";
import { startCarrel } from "../../support/carrel.ts";
import { author } from "../../support/texts.ts";

const utf8 = (text: string) => new TextEncoder().encode(text);
const latin1 = (text: string) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

function utf16(text: string, littleEndian: boolean) {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), littleEndian);
  return new Uint8Array(view.buffer);
}

const LEGACY = [
  ["windows-1252", "Le café coûte 3 € à Zürich.", "4c6520636166e920636ffb74652033208020e0205afc726963682e"],
  ["windows-1252", "Café", "436166e9"],
  ["windows-1252", "It’s “fine” – really.", "49749273209366696e65942096207265616c6c792e"],
  ["windows-1251", "Котёл обслуживали в марте.", "caeef2b8eb20eee1f1ebf3e6e8e2e0ebe820e220ece0f0f2e52e"],
  ["gb18030", "锅炉在三月份进行了保养。", "b9f8c2afd4dac8fdd4c2b7ddbdf8d0d0c1cbb1a3d1f8a1a3"],
  ["shift_jis", "ボイラーは三月に点検しました。", "837b83438389815b82cd8e4f8c8e82c9935f8c9f82b582dc82b582bd8142"],
  ["big5", "鍋爐在三月份進行了保養。", "c1e7c46ca662a454a4eba5f7b669a6e6a446ab4fbe69a143"],
  [
    "euc-kr",
    "보일러는 삼월에 점검을 받았고 보증 기간은 아직 남아 있습니다.",
    "bab8c0cfb7afb4c220bbefbff9bfa120c1a1b0cbc0bb20b9debed2b0ed20bab8c1f520b1e2b0a3c0ba20bec6c1f720b3b2bec620c0d6bdc0b4cfb4d92e",
  ],
  [
    "windows-1250",
    "Kocioł był już sprawdzony, gwarancja wciąż działa.",
    "4b6f63696fb3206279b3206a75bf207370726177647a6f6e792c2067776172616e636a6120776369b9bf20647a6961b3612e",
  ],
  [
    "iso-8859-2",
    "Kocioł był już sprawdzony, gwarancja wciąż działa.",
    "4b6f63696fb3206279b3206a75bf207370726177647a6f6e792c2067776172616e636a6120776369b1bf20647a6961b3612e",
  ],
  [
    "iso-8859-2",
    "Většině řidičů stačí běžná údržba.",
    "56ec74b9696eec20f8696469e8f920737461e8ed2062ecbe6ee120fa6472be62612e",
  ],
  [
    "windows-1250",
    "Většině řidičů stačí běžná údržba.",
    "56ec749a696eec20f8696469e8f920737461e8ed2062ec9e6ee120fa64729e62612e",
  ],
  ["iso-8859-5", "Котёл обслуживали в марте.", "badee2f1db20ded1e1dbe3d6d8d2d0dbd820d220dcd0e0e2d52e"],
  [
    "koi8-u",
    "Котел обслуговували в березні, гарантія ще діє.",
    "ebcfd4c5cc20cfc2d3ccd5c7cfd7d5d7c1ccc920d720c2c5d2c5dacea62c20c7c1d2c1ced4a6d120ddc520c4a6a42e",
  ],
  ["iso-8859-7", "Άλλαξε ο λέβητας τον Μάρτιο.", "b6ebebe1eee520ef20ebdde2e7f4e1f220f4efed20ccdcf1f4e9ef2e"],
  ["iso-8859-15", "Le bœuf coûte 3 € à Genève.", "4c652062bd756620636ffb7465203320a420e02047656ee876652e"],
  [
    "windows-1257",
    "Katilą patikrino kovo mėnesį, garantija dar galioja šįmet.",
    "4b6174696ce020706174696b72696e6f206b6f766f206deb6e6573e12c20676172616e74696a61206461722067616c696f6a6120f0e16d65742e",
  ],
  [
    "windows-874",
    "หม้อน้ำได้รับการตรวจสอบในเดือนมีนาคม",
    "cbc1e9cdb9e9d3e4b4e9c3d1baa1d2c3b5c3c7a8cacdbae3b9e0b4d7cdb9c1d5b9d2a4c1",
  ],
  ["koi8-r", "Котёл обслуживали в марте.", "ebcfd4a3cc20cfc2d3ccd5d6c9d7c1ccc920d720cdc1d2d4c52e"],
  [
    "iso-2022-jp",
    "ボイラーは三月に点検しました。",
    "1b2442255c25242569213c244f3b30376e244b454038212437245e2437243f21231b2842",
  ],
];

test("a legacy encoding is guessed even from one line, and the guess is reported", async () => {
  const carrel = startCarrel();
  for (const [encoding, text, hex] of LEGACY) {
    const document = await carrel.upload("note.txt", Uint8Array.fromHex(hex));
    expect(await carrel.text(document)).toBe(text);
    expect(document.warnings).toEqual([expect.stringContaining(`guessed to be ${encoding}`)]);
  }
});

test.each(["Grüße aus Köln 😀", "Привет", "锅炉坏了。", "보일러 점검", "यह एक परीक्षा है"])(
  "UTF-8 and UTF-16 give the same %s, with or without a mark",
  async (text) => {
    const marked = `\ufeff${text}`;
    for (const bytes of [utf8(text), utf8(marked), utf16(marked, true), utf16(marked, false)]) {
      expect(await decodeText(bytes)).toEqual({ text, warnings: [] });
    }
    expect(await decodeText(utf16(text, true))).toEqual({ text, warnings: [expect.stringContaining("utf-16le")] });
    expect(await decodeText(utf16(text, false))).toEqual({ text, warnings: [expect.stringContaining("utf-16be")] });
  },
);

test("`encoding` overrides the guess, under any usual spelling", async () => {
  const carrel = startCarrel();
  for (const encoding of ["windows-1251", "CP1251", "win_1251"]) {
    const document = await carrel.upload("note.txt", latin1("Caf\xe9"), { encoding });
    expect([await carrel.text(document), document.warnings]).toEqual(["Cafй", []]);
  }
  expect((await decodeText(utf16("\ufeffCafé", false), { override: "UTF-16" })).text).toBe("Café");
});

test("a declared charset is believed unless the bytes contradict it", async () => {
  expect(await decodeText(latin1("Caf\xe9"), { declared: "windows-1251" })).toEqual({ text: "Cafй", warnings: [] });
  expect((await decodeText(utf8("Café"), { declared: "iso-8859-1" })).text).toBe("Café");
  expect((await decodeText(latin1("Café"), { declared: "utf-8" })).text).toBe("Café");
  expect((await decodeText(latin1("Café"), { declared: "nonsense" })).text).toBe("Café");
});

test.each(['<?xml version="1.0" encoding="ISO-8859-5"?>', "#!/bin/python\n# -*- coding: iso-8859-5 -*-"])(
  "a file that opens with %s is read as it says",
  async (declaration) => {
    expect(await decodeText(latin1(`${declaration}\n\xb4\xd0`))).toEqual({ text: `${declaration}\nДа`, warnings: [] });
  },
);

test("the guess looks past a long stretch of ASCII", async () => {
  const text = `${"plain words ".repeat(30_000)}café`;
  expect((await decodeText(latin1(text))).text.slice(-10)).toBe("words café");
});

test("UTF-8 with a damaged byte stays UTF-8, and the loss is reported", async () => {
  const { text, warnings } = await decodeText(utf8("Привет, мир").slice(0, -1));
  expect([text, warnings]).toEqual(["Привет, ми\ufffd", [expect.stringContaining("1 character is not valid")]]);
});

test("line ends, accents and stray controls are cleaned, also where a range ends", async () => {
  const messy = "e\u0301\r\n[\u1112\u1161\u11ab😀\rx \0y\r\r\n";
  for (let shift = 0; shift <= utf8(messy).length; shift++) {
    const padding = 256 * 1024 - shift;
    const { text } = await decodeText(utf8("-".repeat(padding) + messy));
    expect(text.slice(padding)).toBe("é\n[한😀\nx y\n");
  }
  expect((await decodeText(utf8("\x1b[1;32mok\x1b[0m"))).text).toBe("ok");
  expect((await decodeText(utf8("one \0two\0\0\0\0"))).text).toBe("one two");
});

test("what can't be read as text fails with its cause", async () => {
  const carrel = startCarrel();
  const { between } = author(1);
  const noise = Uint8Array.from({ length: 600 }, () => between(0, 255));
  const cases: [Uint8Array, Record<string, string>, string, RegExp][] = [
    [noise, {}, "unsupported_format", /binary/],
    [noise, { encoding: "latin1" }, "unsupported_format", /binary/],
    [new Uint8Array(600), {}, "unsupported_format", /binary/],
    [utf8("\ufeff \r\n\t"), {}, "empty_file", /empty/],
    [utf8("Hello"), { encoding: "klingon" }, "bad_encoding", /"klingon".*utf-8/],
    [Uint8Array.fromHex("fffe000041000000"), {}, "bad_encoding", /UTF-32/],
  ];
  for (const [bytes, fields, errorCode, cause] of cases) {
    const document = await carrel.upload("note.txt", bytes, fields);
    expect(document).toMatchObject({ status: "failed", errorCode, error: expect.stringMatching(cause) });
  }
});
