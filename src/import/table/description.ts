import type { Sex } from '../../mortality/population.js';
import { type Country, knownCountry } from '../countries.js';
import { eurostatMeasure } from '../formats/eurostat.js';
import { COHORT_DATA, describeHmd } from '../formats/hmd.js';
import type { Notes } from '../notes.js';
import { baseName, plainWords } from '../text.js';
import { parseSex, takeSex } from './labels.js';
import type { Description, Measure } from './table.js';

const MEASURE_WORDS: [Measure, RegExp][] = [
  ['DEATH_PROBABILITIES', /\b(qx|probabilit(y|ies) of (dying|death)|(death|mortality) probabilit(y|ies))\b/],
  ['RATES', /\b(mx|(death|mortality) rates?|^rates?)\b/],
  ['DEATHS', /\bdeaths\b/],
  ['EXPOSURES', /\b(exposures?|person years|(mean|average|mid ?year)( annual)? population)\b/],
];

const BY_COHORT = /\bcohort (life ?tables?|(death |mortality )?rates|[mq]x)\b|\bby (birth )?cohort$/;

function populationMeasure(words: string): Measure | undefined {
  if (!/\b(populations?|pop)\b/.test(words)) return undefined;
  if (/\bjan(uary)?\b/.test(words)) return 'POPULATION';
  return /\b(dec(ember)?|year end|end of (the )?year)\b/.test(words)
    ? 'YEAR_END_POPULATION'
    : 'UNDATED_POPULATION';
}

/** Undefined where the words name none, or several. */
function measureIn(words: string): Measure | undefined {
  const named = MEASURE_WORDS.filter(([, pattern]) => pattern.test(words));
  if (named.length === 0) return populationMeasure(words);
  return named.length === 1 && !/\bdeaths (per|and)\b/.test(words) ? named[0][0] : undefined;
}

/** A file called denmark.csv or DNK_deaths.csv, but not denmark-diabetes.csv or est.csv. */
function countryIn(name: string): Country | undefined {
  const words = takeSex(plainWords(name))[1];
  const rest = words
    .replace(/\b(deaths|exposures?|population|rates?|mortality|data|[mq]x|\d+)\b/g, '')
    .trim();
  return rest.length > 3 || name.includes(rest.toUpperCase()) ? knownCountry(rest) : undefined;
}

const sexIn = (words: string): Sex | undefined => takeSex(words.replace(/\b(totals?|persons|man)\b/g, ''))[0];

/** A line that names a sex and nothing else. */
const sexCalled = (line: string): Sex | undefined => parseSex(line.replace(/^(sex|gender)\b/i, ''));

export function describeFile(path: string, [title = '', ...subtitles]: string[], notes: Notes): Description {
  const hmd = describeHmd(path, title, notes);
  if (hmd) return hmd;
  const [, name, sheet = ''] = /^(.*?)(?:\.(?:csv|tsv|txt|dat|xlsx|gz))*(?: \[(.*)\])?$/i.exec(
    baseName(path),
  )!;
  const clues = [title, sheet, name].map(plainWords);
  return {
    measure: eurostatMeasure(path) ?? clues.map(measureIn).find(Boolean),
    sex: [...clues.map(sexIn), ...subtitles.map(sexCalled)].find(Boolean),
    country: countryIn(sheet) ?? countryIn(name),
    useless: clues.some((words) => BY_COHORT.test(words)) ? COHORT_DATA : undefined,
  };
}
