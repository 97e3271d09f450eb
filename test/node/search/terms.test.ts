import * as fc from "fast-check";
import { expect, test } from "vitest";
import { fold } from "../../../src/text/fold.ts";
import { type Language, languageOf, terms } from "../../../src/text/terms.ts";
import { words } from "../../../src/text/words.ts";

test.each<[Language, string, string]>([
  ["english", "running policies", "RUNS policy"],
  ["english", "the company’s ﬁles", "company files"],
  ["german", "Häuser Straße", "Haus STRASSE"],
  ["german", "Müller", "Muller"],
  ["spanish", "canciones informaciones tecnologías", "canción informacion tecnologia"],
  ["french", "l'école chevaux universités", "écoles cheval universite"],
  ["portuguese", "informações", "informacao"],
  ["turkish", "İSTANBUL kitaplar", "istanbul kitap"],
  ["polish", "umowach", "umowy"],
  ["english", "книгами Ёлки", "книга елка"],
  ["english", "والمَكْتَبات", "مكتبة"],
  ["english", "ΛΌΓΟΣ", "λόγου"],
  ["english", "किताबों", "किताब"],
  ["english", "ＡＢＣ ١٢٣", "abc 123"],
  ["english", "co\u00adoperate", "cooperate"],
])("in %s, %s has the terms of %s", (language, one, other) => {
  expect(terms(one, language)).not.toEqual([]);
  expect(terms(one, language)).toEqual(terms(other, language));
});

test.each([
  ["1,234.5", ["1234.5"]],
  ["1.234,5", ["1234.5"]],
  ["3,5", ["3.5"]],
  ["0.125", ["0.125"]],
  ["10.0.0.1", ["10.0.0.1"]],
  ["7,8,9", ["7", "8", "9"]],
  ["DEC-0054", ["dec0054", "dec", "0054"]],
  ["FY2022", ["fy2022", "fy", "2022"]],
  ["max_retries", ["maxretries", "max", "retries"]],
  ["C++, C# and AT&T.", ["c++", "c#", "and", "att", "at", "t"]],
  ["red,green", ["red", "green"]],
  ["東京2020", ["東", "東京", "京", "2020"]],
  ["ภาษาไทยง่าย", ["ภาษา", "ไทย", "ง่าย"]],
  ['" ( * ?', []],
])("%s is the words %j", (text, expected) => {
  expect(words(text)).toEqual(expected);
});

test("marks that are letters survive folding", () => {
  expect(fold("й")).not.toBe(fold("и"));
  expect(fold("が")).not.toBe(fold("か"));
  expect(fold("ป่า")).not.toBe(fold("ป้า"));
});

test("a text's language shows in its stop words, and is otherwise the expected one", () => {
  expect(languageOf("Der Vertrag wird nach einem Jahr verlängert.")).toBe("german");
  expect(languageOf("El contrato se renueva cada año con las mismas condiciones.")).toBe("spanish");
  expect(languageOf("They did not die in the war.", "german")).toBe("english");
  expect(languageOf("Kündigungsfrist 2024", "german")).toBe("german");
});

test("composed and decomposed text give the same words, none of them empty", async () => {
  const pieces = fc.oneof(
    fc.string({ unit: "grapheme", maxLength: 8 }),
    fc.constantFrom("é", "한글", "ทำ", "1,0", "-", " "),
  );
  await fc.assert(
    fc.property(fc.array(pieces), (parts) => {
      const text = parts.join("");
      expect(words(text.normalize("NFD"))).toEqual(words(text.normalize("NFC")));
      expect(words(text)).not.toContain("");
    }),
    { seed: 1 },
  );
});
