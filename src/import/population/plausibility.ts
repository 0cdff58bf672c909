import { ageLabel } from '../../mortality/ages.js';
import type { PopulationData } from '../../mortality/population.js';
import { type CellPosition, describeCells } from '../../mortality/warnings.js';
import { refusal } from '../refusal.js';
import type { Rows } from '../table/table.js';
import type { Remark } from './surfaces.js';

// Rates above 1 are real among the few who reach the highest ages, and all but unknown below them.
const HIGH_AGE = 90;
const highestLikelyRate = (age: number): number => (age < HIGH_AGE ? 1 : 12);
const TOLERATED_SHARE = 0.1;
// From 5 to 49 even a war or a famine lifts few rates above a tenth. In the wrong unit most are.
const [PRIME_FROM, PRIME_TO, PRIME_RATE] = [5, 49, 0.1];

function areMostTooHigh({ rates, ages }: PopulationData): boolean {
  const prime = ages.flatMap(({ age, width }, x) =>
    width && age >= PRIME_FROM && age <= PRIME_TO ? [x] : [],
  );
  let balance = 0;
  for (const row of rates) for (const x of prime) if (row[x] >= 0) balance += row[x] > PRIME_RATE ? 1 : -1;
  return balance > 0;
}

/** Refuses rates in the wrong unit. `rows` are the deaths or rates as read, and tell the line. */
export function checkPlausible(data: PopulationData, rows: Rows, areCounts: boolean, remark: Remark): void {
  const high: CellPosition[] = [];
  let known = 0;
  data.rates.forEach((rates, t) => {
    for (let x = 0; x < rates.length; x++) {
      if (rates[x] >= 0) known++;
      if (rates[x] > highestLikelyRate(data.ages[x].age)) high.push([t, x]);
    }
  });
  const endless = high.find(([t, x]) => data.rates[t][x] === Infinity);
  if (endless || high.length > TOLERATED_SHARE * known) {
    const [t, x] = endless ?? high[0];
    const row = rows.get(data.years[t])!;
    const line = row.lines[row.ages.findIndex(({ age }) => age >= data.ages[x].age)];
    const advice = areCounts
      ? 'Check that deaths and exposures are not swapped, and that the exposures are not in thousands.'
      : "Rates must be per person-year: if these are per 1,000 or per 100,000, give the layout's scale: 0.001 or 0.00001.";
    const rate = endless ? 'without bound' : Number(data.rates[t][x].toPrecision(6));
    throw refusal(
      row.file,
      line,
      `the death rate at age ${ageLabel(data.ages[x])} in ${data.years[t]} is ${rate}, and ${high.length} of ${known} rates are too high to be true. ${advice}`,
    );
  }
  if (areMostTooHigh(data)) {
    remark(
      'RATES_DOUBTFUL',
      `most death rates from age ${PRIME_FROM} to ${PRIME_TO} are above ${PRIME_RATE}. They were kept: check their unit.`,
    );
  }
  const young = high.filter(([, x]) => data.ages[x].age < HIGH_AGE);
  if (young.length > 0)
    remark('RATES_DOUBTFUL', `the death rate is above 1 at ${describeCells(young, data)}. It was kept.`);
}
