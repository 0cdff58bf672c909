// What a heading, a label or a title says about the figures that it stands beside.
import type { Sex } from '../../mortality/population.js';
import type { Country } from '../countries.js';
import type { TableQuantity } from '../types.js';
import type { AgeLabel } from './ages.js';
import { hasWords, mentions, normalised, pattern, without, withoutFootnote, remembered } from './phrases.js';
import { sexOfLetter, takeSex } from './sexes.js';
import { takeScale } from './units.js';
import type { Meaning } from './words.js';
import { type CountDate, takeCountDate, takeCountMonth, takeYear, type YearLabel } from './years.js';

/** Why figures are left out. */
export type SkipReason = 'TOTAL' | 'UNKNOWN_AGE' | { because: string };

export interface Facts {
  country?: Country;
  sex?: Sex;
  stratum?: string;
  /** From a column such as `region`: a stratum, unless the user names the one place that it holds. Empty for a total. */
  subgroup?: string;
  year?: YearLabel;
  age?: AgeLabel;
  quantity?: TableQuantity;
  countedOn?: CountDate;
  /** The factor that turns the figures into single persons. */
  scale?: number;
  skipped?: SkipReason;
}

/** The later facts win, where they say anything. */
export const mergeFacts = (...all: Facts[]): Facts =>
  Object.fromEntries(all.flatMap(Object.entries).filter(([, value]) => value !== undefined));

export interface ParsedText {
  facts: Facts;
  /** Every quantity that the text names. `facts` has the one that a heading would mean. */
  quantities: TableQuantity[];
  /** A symbol such as q(x), by its letter and in its case. */
  symbol?: string;
  /** It names a column of a life table that gives no death rate, such as the life expectancy. */
  isLifeTableFunction: boolean;
  /** It says "total", without saying of what. */
  isTotal: boolean;
  /** The part that was not understood. Empty if all was. */
  rest: string;
}

/** In the order of search, since a "probability of death" holds no deaths. */
const QUANTITY_WORDS: [TableQuantity, Meaning][] = [
  ['DEATH_PROBABILITIES', 'probability'],
  ['RATES', 'rate'],
  ['SURVIVORS', 'survivors'],
  ['EXPOSURES', 'exposure'],
  ['EXPOSURES', 'meanPopulation'],
  ['DEATHS', 'deaths'],
  ['UNDATED_POPULATION', 'population'],
];

/** mx, nqx, l(x), Q(x, x+1), Dxt. */
const SYMBOL = /(?<![A-Za-z])[nN]?([mqldepatsn])(?:_?x[tn]?(?![a-z])|\s?\(x(?:\s?[,;][^)]{0,8})?\))/i;
const QUANTITY_OF_SYMBOL: Record<string, TableQuantity> = {
  m: 'RATES',
  q: 'DEATH_PROBABILITIES',
  d: 'DEATHS',
  e: 'EXPOSURES',
};

function takeQuantities(text: string): [TableQuantity[], rest: string] {
  let rest = text;
  const named = QUANTITY_WORDS.filter(([, meaning]) => {
    const before = rest;
    return before !== (rest = without(rest, meaning));
  });
  return [[...new Set(named.map(([quantity]) => quantity))], rest];
}

/** "rate" alone is a death rate, and so are "deaths" above "rate" and "deaths per 1,000". */
const BARE_RATE = /(?<![a-z])(rates?|mortality|taux|tasas?|taxas?|tass[oi])(?![a-z])/g;

/** Takes the unit, the date, the year, the sex and the quantity out of a text, in that order. */
export const parseText = remembered((text): ParsedText => {
  const spaced = text.replace(/([a-z])([A-Z])(?!\(?x\b)/g, '$1 $2');
  const [written, symbol] = SYMBOL.exec(spaced) ?? [];
  let rest = withoutFootnote(normalised(written ? spaced.replace(written, ' ') : spaced));
  const take = <Value>(taker: (from: string) => [Value, string]): Value => {
    const [value, left] = taker(rest);
    rest = left;
    return value;
  };
  const scale = take(takeScale);
  const isMean = mentions(rest, 'meanPopulation');
  const isLifeTableFunction = mentions(rest, 'lifeTableFunction');
  rest = without(rest, 'lifeTableFunction', 'lifeTable').replace(/\bpop(ulation)?(?=jan|dec)/, 'pop ');
  let quantities = take(takeQuantities);
  const hasPeople = quantities.includes('UNDATED_POPULATION');
  const countedOn =
    take(takeCountDate) ?? (isMean ? 'MID_YEAR' : hasPeople ? take(takeCountMonth) : undefined);
  if (hasPeople && countedOn === 'MID_YEAR')
    quantities = quantities.map((each) => (each === 'UNDATED_POPULATION' ? 'EXPOSURES' : each));
  const year = take(takeYear);
  let sex = take(takeSex);
  const isTotal = mentions(rest, 'total');
  const isRate = rest !== (rest = rest.replace(BARE_RATE, ' '));
  if (quantities.length > 0 || isRate || symbol) rest = rest.replace(pattern('<by>.*'), ' ');
  rest = without(rest, 'total', 'year', 'age', 'sex', 'unit', 'filler').replace(
    /^[-\s_.,:;/()[\]']+|[-\s_.,:;/()[\]']+$/g,
    '',
  );

  const ofSymbol = symbol === 'l' ? 'SURVIVORS' : QUANTITY_OF_SYMBOL[symbol?.toLowerCase() ?? ''];
  let quantity = ofSymbol ?? quantities[0];
  const isPerSoMany = scale !== undefined && scale < 1 && scale !== 0.01;
  if (quantity === 'DEATHS' ? isRate || isPerSoMany : !quantity && isRate && !hasWords(rest))
    quantity = 'RATES';
  if (!sex && quantity && /^[fmt]$/.test(rest)) [sex, rest] = [sexOfLetter(rest), ''];
  return {
    facts: mergeFacts({ quantity, scale, countedOn, year, sex }),
    quantities,
    symbol,
    isLifeTableFunction: isLifeTableFunction || (symbol !== undefined && !ofSymbol),
    isTotal,
    rest: hasWords(rest) ? rest : '',
  };
});

/** Whether the text is about a confidence interval, a standard error or a logarithm. */
export const isDerivedFigure = (text: string): boolean => mentions(normalised(text), 'interval');
