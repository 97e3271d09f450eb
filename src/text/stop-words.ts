import * as lists from "stopword";
import { fold } from "./fold.ts";

type Listed = (readonly string[] | string)[];

/**
 * Function and question words. The `stopword` package's lists are uneven: some lack the question words, which are rare
 * in documents and so would weigh most, and some hold nouns. Those are completed or replaced here.
 */
const LATIN = {
  english: [
    `a about above after again against all also am an and another any anyone anything are as at be because been before
    being below between both but by can cannot could did do does doing done down during each either else ever few for
    from further had has have having he her here hers herself him himself his how however i if in into is it its itself
    just ll many may me might more most much must my myself neither no nor not of off on once only onto or other our ours
    out over please re shall she should so some someone something such tell than that the their theirs them themselves
    then there these they this those through thus to too under until up upon ve very via was we were what whatever when
    where whether which while who whom whose why will with within without would yet you your yours`,
  ],
  german: [
    `aber alle allem allen aller alles als also am an andere anderen auch auf aus bei beim bin bis bist da dabei damit dann
    das dass dem den denen denn der deren des dessen die dies diese diesem diesen dieser dieses doch dort du durch ein
    eine einem einen einer eines einige er es etwa etwas für gab gegen gibt hab habe haben hat hatte hatten hier ich ihm
    ihn ihnen ihr ihre ihrem ihren ihrer im in ins ist ja kann kein keine können konnte man mehr mein meine mich mir mit
    muss müssen nach nicht noch nun nur ob oder ohne schon sehr sein seine seinem seinen seiner seit sich sie sind so soll
    sollte sondern sowie über um und uns unser unsere unter viel viele vom von vor während wann war waren warum was
    welche welchem welchen welcher welches wem wen wenn wer werden weshalb wessen wie wieso wieviel wir wird wo wodurch
    wofür woher wohin womit woran worauf woraus worden worin wovon wozu wurde wurden zu zum zur zwischen`,
  ],
  spanish: [
    lists.spa,
    `adónde algo alguna algunas algunos ante antes cada cuál cuáles cuánta cuántas cuánto cuántos después ellas ellos entre
    era eran es esa esas esos esta está estaba estaban están estas este esto estos fue fueron ha había habían hacia han
    hay les mis nuestra nuestro otra otras otros puede pueden quiénes según ser sido son tiene tienen todo todos tras
    unas unos yo`,
  ],
  french: [lists.fra, "combien comment dont elles entre lequel laquelle lors plus pourquoi quand quoi si sous"],
  italian: [lists.ita],
  portuguese: [
    lists.por,
    "à ao aos é está foi foram há onde quais qual quando quantas quanto quantos quem são ser tem",
  ],
  dutch: [lists.nld, "hoeveel waar waarom wanneer welk welke"],
  swedish: [
    `alla att av blev de dem den denna deras det detta du där efter eller en ett från för ha hade han hans har hon hur
    här i inte jag kan med men mot många mycket när och om på sig sin ska som så till under upp ut vad var varför vem vi
    vid vilka vilken vilket är även över`,
  ],
  danish: [lists.dan],
  norwegian: [lists.nob],
  finnish: [lists.fin, "kuinka kuka miksi mikä milloin missä miten mitä"],
  hungarian: [
    `a az ahol aki akkor ami amely azt be csak de egy el és ez ezt fel hány hogy hogyan hol is ki kell között már meg
    még mely melyik mennyi mert mi miért mikor milyen mint mit nem pedig sem szerint után vagy van volt`,
  ],
  romanian: [
    `a acest această acesta ai al ale au ca când care cât câte câți ce cea cel cele cine cu cum dar de din după era este
    fi fost iar în între la lor lui mai nu o pe pentru prin sa să sau se și şi sunt un unde unei unui`,
  ],
  turkish: [
    `ama ancak bir bu çok da daha de en gibi hangi hangisi her için ile ise kaç kadar ki kim kimdir mi mu nasıl ne neden
    nedir nerede neydi o olan olarak sonra şu tarafından ve veya ya`,
  ],
  czech: [
    `a aby ale by byl byla bylo byly co do i jak jaká jaké jako jaký je jeho jsem jsou k kde kdo kdy když kolik která které
    který na nebo o od po podle pro proč před při s se si tak také to u v ve z za ze že`,
  ],
  polish: [
    `a aby ale być był była było co czy dla dlaczego do gdzie i ich ile jak jaka jaki jakie jako jego jej jest już kiedy
    kto która które który ma na nie o od oraz po przez przy są się ta tak ten to w z za ze że`,
  ],
  indonesian: [
    `ada adalah akan apa atau bagaimana bahwa berapa dalam dan dari dengan di ini itu juga kapan karena ke mana mengapa
    oleh pada sebagai siapa telah tidak untuk yang`,
  ],
  vietnamese: [
    "ai bao bị các cái cho có của đã đâu để được gì khi không là một nào này nhiêu những sao thì trong và về với",
  ],
} satisfies Record<string, Listed>;

/** Other scripts share no words with the Latin one, so these apply whatever the language. */
const OTHER_SCRIPTS: Listed = [
  lists.rus,
  "зачем каким каких какие каком какого какое какую какова каков каково кем кого кому который которая которые которых откуда почему сколько чему",
  lists.ukr,
  lists.ell,
  "ποια ποιο ποιος ποιες ποιοι ποιον πόσα πόσες πόσο πόσοι πότε πού πώς τι γιατί ήταν της τους ένα μια",
  lists.hin,
  "कब कहाँ कहां कितना कितनी कितने किसने किसके कैसे क्या क्यों",
  `אבל או איזה איך איפה אל אם את גם הוא היא היה הם זה זו כי כל כמה לא למה מה מי מתי עם על של`,
  `إلى التي الذي الذين أن أو أي أين أيضا بعد به بها بين تلك تم ثم حتى حيث خلال ذلك على عن عند عندما في فيه فيها قبل قد كان
  كانت كل كم كما كيف لا لم لماذا له لها ما ماذا ماهو ماهي متى مع من منذ هذا هذه هل هم هو هي و وفي وقد وكان ومن وهو وهي يتم`,
  "از است این با برای به چرا چگونه چه چیست در را کجا که",
  `กับ การ กี่ ก็ ของ ความ คือ จะ จาก ซึ่ง ด้วย ทำไม ที่ ที่ไหน เท่าใด เท่าไร เท่าไหร่ นั้น นี้ มี เมื่อ เมื่อไร เมื่อไหร่ เป็น และ ว่า หรือ
  อย่าง อย่างไร อะไร โดย ใคร ใด ใน ให้ ได้ ไหน ไหม`,
  `的 了 是 在 和 与 吗 嗎 呢 吧 什 么 麼 哪 谁 誰 这 這 那 什么 什麼 哪个 哪些 哪里 哪一 多少 怎么 怎样 如何 为何 何时 是否`,
  "何 です ます すか いつ どこ どの どれ だれ なぜ 무엇 언제 어디 누구 어떤 얼마 은 는 이 가 을 를 의 에",
];

/** The languages of the Latin script that are told apart. */
export type Language = keyof typeof LATIN;
export const LANGUAGES = Object.keys(LATIN) as Language[];

const expand = (listed: Listed): string[] => fold(listed.flat().join(" ")).split(/\s+/);

const languagesByWord = new Map<string, Language[]>();
for (const language of LANGUAGES) {
  for (const word of new Set(expand(LATIN[language]))) {
    languagesByWord.set(word, [...(languagesByWord.get(word) ?? []), language]);
  }
}
const inOtherScripts = new Set(expand(OTHER_SCRIPTS));

/** The Latin-script languages in which a folded word is a stop word. */
export const stopWordLanguages = (word: string): Language[] | undefined => languagesByWord.get(word);

export function isStopWord(word: string, language: Language): boolean {
  if (word.charCodeAt(0) < 0x80) return languagesByWord.get(word)?.includes(language) ?? false;
  return inOtherScripts.has(word) || /^\p{sc=Hiragana}$/u.test(word);
}
