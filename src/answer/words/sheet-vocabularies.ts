import type { Language } from "../../text/terms.ts";

/** The words of questions to a table, listed as in `vocabulary.ts`. Everything else comes from the table itself. */
export interface SheetPhrases {
  /** Besides those of the general vocabularies. */
  sum: string;
  mean: string;
  /** Those of `mean` that ask for the median. */
  median: string;
  count: string;
  greatest: string;
  least: string;
  howMuch: string;
  share: string;
  /** Extremes of a quantity, which add rows up first, and what says that one row is meant. */
  most: string;
  single: string;
  who: string;
  each: string;
  day: string;
  month: string;
  year: string;

  not: string;
  /** Conditions that a search passes over, but that would change a figure. */
  vague: string;
  /** The first five stand before a figure, and the last two after it. */
  over: string;
  atLeast: string;
  under: string;
  atMost: string;
  between: string;
  orMore: string;
  orLess: string;

  /** What a question and a column's name may each call the same thing. */
  money: string;
  spending: string;
  income: string;
  quantity: string;
  distance: string;
  duration: string;
  age: string;
  /** These six are looked for in names and cells. A rate means nothing when added up. */
  outflow: string;
  inflow: string;
  rate: string;
  person: string;
  /** In the name or columns of a table of what was spent. */
  ledger: string;
  yes: string;
  /** What any row may be called, and verbs that say no more than that a row exists. */
  row: string;
  filler: string;
  /** "How many did we sell?" asks for a quantity. */
  trading: string;

  /** Signs of asking for what happened, for a rule, and for something that one row says. */
  record: string;
  rule: string;
  detail: string;
}

/** These can't be taken for another language's words, so they always count. */
export const OTHER_SCRIPTS: Partial<SheetPhrases> = {
  sum: "合計, 合计, 總計, 总计, 总共, 一共, 総額, 总额, 합계, 총액, сумм*, всего, итого, общ*, مجموع, إجمالي",
  mean: "平均, 평균, средн*, متوسط, 中位数, 中央値, медиан*",
  median: "中位数, 中央値, медиан*",
  count: "何件, 件数, 多少个, 多少笔, 몇 건, количество",
  greatest: "最大, 最高, 최대, 최고, максимальн*, наибольш*",
  least: "最小, 最低, 최소, 최저, минимальн*, наименьш*",
  filler: "いくら, ですか, 是多少, 얼마, сколько",
};

export const SHEET_VOCABULARIES: Partial<Record<Language, Partial<SheetPhrases>>> = {
  english: {
    sum: "sum up, summed, totalled, totaled, all together, together, all told, tally, amount to, breakdown, break down, broken down",
    mean: "the mean, mean of, avg, median*",
    median: "median*",
    count: "how often, no of",
    greatest: "best, busiest, peak, heaviest, costliest, hottest, warmest, best selling",
    least: "worst, bottom, quietest, lightest, coldest",
    howMuch: "how much",
    share: "percentage, percent, share, proportion, fraction",
    most: "most, fewest, least, top, bottom, best, worst, busiest, quietest",
    single: "single, individual, one off, in one go, at once, expensive, dearest, priciest, costliest, cheapest",
    who: "who, whom, whose",
    each: "by, per, each, every, across",
    day: "day, days, date, daily",
    month: "month, months, monthly",
    year: "year, years, yearly, annual, annually",
    not: "not, non, isn't, aren't, wasn't, weren't, didn't, never, except, excluding, exclude, other than, apart from, outside, without, besides, neither",
    over: "over, above, more than, greater than, larger than, bigger than, higher than, longer than, older than, exceed*, in excess of",
    atLeast: "at least, no less than, not less than, no fewer than",
    under: "under, below, less than, fewer than, smaller than, lower than, cheaper than, shorter than, younger than",
    atMost: "at most, up to, no more than, not more than",
    between: "between",
    vague: "big, large, current, currently, soon, same, both, again, until, than",
    orMore: "or more, or over, or above, or higher, and up, and over, and above",
    orLess: "or less, or fewer, or under, or below, or lower, and under",
    money: `amount, amounts, total, value, worth, money, cost, costs, sales, revenue, turnover, takings, charged, billed,
      invoiced, owe, owed, expensive, cheapest, dearest, priciest, dollars, euros, pounds`,
    spending: "spend, spends, spent, spending, pay, paid, went on, expense*, outgoings",
    income: "earn*, income, payroll, receive, received, bring in, brought in, came in",
    outflow: "debit*, paid out, money out, withdrawal*",
    inflow: "credit, credits, paid in, money in, deposit, deposits, salary, wage, wages",
    quantity: "quantity, quantities, qty, units, unit, pieces, pcs, copies, volume",
    distance: "far, distance, km, kilometres, kilometers, miles, mileage",
    duration: "how long, duration, minutes, hours, hrs",
    age: "age, aged, old, older, younger",
    rate: "price, prices, rate, rating, score, scores, age, temperature, temp, salary, balance, percent*, odometer",
    person: `name, customer, client, cardholder, employee, person, member, owner, rep, salesperson, seller, student, payer,
      driver, assigned, assignee, agent, author, teacher, donor, player, who, by`,
    ledger:
      "transactions, expenses, spending, bank, statement, merchant, cardholder, payee, debit, paid out, money out",
    yes: "yes, y, true, x",
    row: "row, rows, record, records, entry, entries, line, lines, times, transaction*, purchase*, payment*, charge, charges, visit*, trip, trips, sale, thing, things, item, items, people",
    filler: `sell, sells, sold, buy, bought, made, make, place, placed, come, came, go, goes, gone, went, put, run, ran, use, used,
      work, works, worked, took, log, logged, recorded, listed, ordered, shop, shopped, work out, calculate, compute, whole, entire, different, distinct,
      unique, separate, ever, still, table, sheet, spreadsheet, workbook, excel, csv, column, data, figure, figures, grand, grouped, split, all time, to date, us`,
    trading: "sell, sells, sold, buy, bought, ordered, shipped",
    record: "spent, paid, been, has, have",
    rule: "do, does, can, may, must, should, will",
    detail: "which, where, why, how, list, show, is there, are there, did, do, does, can",
  },
  german: {
    count: "wie oft",
    howMuch: "wie viel, wieviel, wie hoch",
    most: "meisten, wenigsten",
    single: "einzel*, teuerste*, billigste*, günstigste*",
    who: "wer",
    each: "pro, je, nach, jede*",
    day: "tag",
    month: "monat, monatlich*",
    year: "jahr, jährlich*",
    not: "nicht, ohne, außer, kein*",
    over: "über, mehr als, größer als, höher als",
    atLeast: "mindestens",
    under: "unter, weniger als, kleiner als",
    atMost: "höchstens, bis zu",
    between: "zwischen",
    money: "betrag, beträge, summe, gesamt*, umsatz, wert, kosten, gekostet, euro",
    spending: "ausgegeben, ausgabe*, bezahlt, gezahlt",
    income: "einnahme*, eingenommen, verdient",
    quantity: "menge, stück*",
    rate: "preis, einzelpreis, saldo, kontostand",
    person: "kunde, mitarbeiter, name",
    ledger: "konto*, ausgaben, umsätze, empfänger",
    yes: "ja",
    row: "zeile*, eintrag, einträge, buchung*, mal",
    trading: "verkauft, gekauft",
    detail: "welche*, wo, warum",
    outflow: "soll, belastung",
    inflow: "haben, gutschrift",
    filler: "verkauft, gekauft, beträgt, betrug, liegt, liegen, lagen, aller, tabelle",
  },
  spanish: {
    howMuch: "cuánto, cuánta",
    greatest: "más",
    most: "más, menos",
    who: "quién",
    each: "por, cada",
    month: "mes, mensual*",
    year: "año, anual*",
    not: "no, sin, excepto, salvo",
    over: "más de, mayor de, mayores de, mayor que, superior a, superiores a, por encima de",
    atLeast: "al menos",
    under: "menos de, inferior a, inferiores a, por debajo de",
    between: "entre",
    money: "importe*, monto, total, valor, ventas, coste, costo, euros",
    spending: "gast*, pagado, pagamos",
    quantity: "cantidad, unidades",
    rate: "precio, saldo",
    person: "cliente, nombre",
    yes: "sí",
    row: "fila*, registro*, veces",
    detail: "dónde, cuál*",
    filler: "hay, vendi*",
  },
  french: {
    count: "nombre de",
    howMuch: "combien",
    greatest: "le plus, plus gros*",
    least: "le moins",
    most: "le plus, le moins",
    who: "qui",
    each: "par, chaque",
    month: "mois, mensuel*",
    year: "an, année, annuel*",
    not: "pas, sans, sauf, hors",
    over: "plus de, supérieur à, supérieures à, supérieurs à, au dessus de",
    atLeast: "au moins",
    under: "moins de, inférieur à, inférieures à, inférieurs à",
    between: "entre",
    money: "montant*, total, valeur, ventes, coût*, chiffre d'affaires, euros",
    spending: "dépens*, payé, débit",
    quantity: "quantité*, unités",
    rate: "prix, solde",
    person: "client, nom",
    yes: "oui",
    row: "ligne*, fois",
    detail: "où, pourquoi",
    filler: "vendu*",
  },
  italian: {
    sum: "totale, somma",
    mean: "media, medio",
    count: "quanti, quante",
    greatest: "massim*, più alt*",
    least: "minim*, più bass*",
    howMuch: "quanto",
    not: "non, senza, tranne",
    money: "importo, totale",
    spending: "spes*",
  },
  portuguese: {
    sum: "total, soma",
    mean: "média, médio",
    count: "quantos, quantas",
    greatest: "maior, máxim*",
    least: "menor, mínim*",
    howMuch: "quanto",
    not: "não, sem, exceto",
    money: "valor, montante, total",
    spending: "gast*",
  },
  dutch: {
    sum: "totaal, totale, som",
    mean: "gemiddeld*",
    count: "aantal",
    greatest: "hoogste, grootste",
    least: "laagste, kleinste",
    not: "niet, zonder, behalve",
    money: "bedrag, totaal, omzet",
    spending: "uitgegeven, uitgaven",
  },
};
