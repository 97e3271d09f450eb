import type { Language } from "../../text/terms.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** Languages that have only the commonest phrases. */
export const SHORT_VOCABULARIES: Partial<Record<Language, Vocabulary>> = {
  italian: {
    phrases: {
      greeting: "ciao, buongiorno, buonasera",
      farewell: "grazie, grazie mille",
      pointing: "questo, questa, quello, quella, esso, lui, lei, loro, suo, sua",
      continuing: "e, ma",
      summarise: "riass*",
      document: "file, documento, documenti, testo",
      page: "pagina, pagine",
      section: "sezione, capitolo",
    },
    replies: { greeting: "Ciao! Chiedimi qualcosa sui tuoi documenti.", farewell: "Prego." },
  },
  portuguese: {
    phrases: {
      greeting: "olá, oi, bom dia, boa tarde",
      farewell: "obrigado, obrigada, tchau",
      pointing: "isso, isto, esse, essa, ele, ela, eles, elas, dele, dela, seu, sua",
      continuing: "e, mas",
      summarise: "resuma, resumo, resumir, resume",
      document: "arquivo, ficheiro, documento, documentos, texto",
      page: "página, páginas",
      section: "seção, secção, capítulo",
    },
    replies: { greeting: "Olá! Pergunte-me sobre os seus documentos.", farewell: "De nada." },
  },
  dutch: {
    phrases: {
      greeting: "hoi, goedemorgen, goedemiddag",
      farewell: "bedankt, dank je, dank u, doei",
      pointing: "dat, dit, deze, hij, zij, ze, haar, hun, daar",
      continuing: "en, maar",
      summarise: "samenvat*",
      document: "bestand, document, documenten, tekst",
      page: "pagina, bladzijde",
      section: "hoofdstuk, paragraaf",
    },
    replies: { greeting: "Hallo! Stel me een vraag over je documenten.", farewell: "Graag gedaan." },
  },
  swedish: { phrases: { summarise: "sammanfatt*", document: "filen, dokument*" } },
  polish: { phrases: { summarise: "streszcz*, streść", document: "plik*, dokument*" } },
  turkish: { phrases: { summarise: "özet*", document: "dosya*, belge*" } },
};

/** Told apart by their letters. Japanese comes before Chinese, whose characters it shares. */
export const BY_SCRIPT: [script: RegExp, vocabulary: Vocabulary][] = [
  [
    /\p{sc=Cyrillic}/u,
    {
      phrases: {
        greeting: "привет, здравствуй*, добрый день, доброе утро",
        farewell: "спасибо, большое спасибо, пока",
        framing: "говорится, долго, документе, называется, называют, означает, объясни",
        manner: "уверен*, точно, проще, короче, подробнее",
        pointing: "это*, эта, эти, он, она, оно, они, его, её, их, него, неё, них, там",
        continuing: "а, и, но",
        summarise: "резюм*, перескаж*, суммир*, кратко*, обзор",
        contents: "о чём, что в",
        asksDate: "когда, году",
        asksAmount: "сколько",
        document: "файл*, документ*, текст*",
        page: "страниц*, стр",
        section: "раздел*, глав*",
      },
      replies: { greeting: "Здравствуйте! Спросите меня о ваших документах.", farewell: "Пожалуйста." },
    },
  ],
  [
    /[\p{sc=Hiragana}\p{sc=Katakana}]/u,
    {
      phrases: {
        greeting: "こんにちは, おはよう",
        farewell: "ありがとう, ありがとうございます",
        manner: "して, ください",
        pointing: "それ, その, この",
        continuing: "では",
        summarise: "要約, まとめ",
        asksDate: "いつ",
        document: "文書, ファイル",
      },
      replies: { greeting: "こんにちは。文書について質問してください。", farewell: "どういたしまして。" },
    },
  ],
  [
    /\p{sc=Han}/u,
    {
      phrases: {
        greeting: "你好, 您好",
        farewell: "谢谢, 謝謝, 再见",
        manner: "一下, 请, 确定, 简单, 详细",
        pointing: "它, 他, 她, 这个, 这份, 这篇, 这些, 这, 這, 那, 其, 该, 呢",
        summarise: "总结, 總結, 概括, 概述, 摘要",
        contents: "讲了什么, 讲什么, 说了什么, 有什么, 内容是什么",
        asksDate: "哪年, 哪一年, 何时, 时候",
        asksAmount: "多少, 几",
        document: "文件, 文档, 文章",
      },
      replies: { greeting: "你好！请就你的文档提问。", farewell: "不客气。" },
    },
  ],
  [/\p{sc=Hangul}/u, { phrases: { pointing: "그", summarise: "요약", document: "문서, 파일" } }],
  [
    /\p{sc=Arabic}/u,
    {
      phrases: {
        greeting: "مرحبا, السلام عليكم",
        farewell: "شكرا",
        pointing: "ذلك, هذا, هذه, تلك",
        summarise: "لخص, تلخيص",
        asksDate: "متى",
        asksAmount: "كم",
        document: "الملف, المستند, الوثيقة",
      },
      replies: { greeting: "مرحبًا! اسألني عن مستنداتك.", farewell: "على الرحب والسعة." },
    },
  ],
  [
    /\p{sc=Thai}/u,
    {
      phrases: {
        pointing: "มัน, เขา, นั้น",
        continuing: "แล้ว",
        summarise: "สรุป",
        asksDate: "เมื่อ",
        asksAmount: "กี่, เท่า",
        document: "ไฟล์, เอกสาร",
      },
    },
  ],
];
