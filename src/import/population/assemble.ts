import { hasData, type PopulationData } from '../../mortality/population.js';
import { Notes } from '../notes.js';
import { QUANTITY_NAMES, type Rows, type Table } from '../table/table.js';
import type { TableQuantity } from '../types.js';
import { bestTables, combineTables } from './combine.js';
import { exposuresFromPopulations } from './exposures.js';
import { type Bundle, distinct } from './identity.js';
import { PERIODS_CENTRED, withoutCoveredPeriods } from './periods.js';
import { checkPlausible } from './plausibility.js';
import {
  fromCounts,
  fromProbabilities,
  fromRates,
  fromRatesAndExposures,
  fromSurvivors,
  type Remark,
} from './surfaces.js';

export interface Assembly {
  data: PopulationData;
  used: Table[];
}

type Denominator = 'EXPOSURES' | 'POPULATION' | 'UNDATED_POPULATION';
const DENOMINATORS: Denominator[] = ['EXPOSURES', 'POPULATION', 'UNDATED_POPULATION'];

/** The ways to death rates, best first. */
const WAYS_TO_RATES: [TableQuantity, Denominator?][] = [
  ...DENOMINATORS.flatMap((denominator): [TableQuantity, Denominator][] => [
    ['DEATHS', denominator],
    ['RATES', denominator],
  ]),
  ['RATES'],
  ['DEATH_PROBABILITIES'],
  ['SURVIVORS'],
];

const tablesOf = (bundle: Bundle, quantity: TableQuantity): Table[] =>
  bestTables(bundle.tables.filter((table) => table.quantity === quantity));

function denominatorOf(bundle: Bundle, kind: Denominator, notes: Notes, remark: Remark): [Rows, Table[]] {
  const tables = tablesOf(bundle, kind);
  const rows = combineTables(tables, notes);
  if (kind === 'UNDATED_POPULATION') {
    remark(
      'POPULATION_AS_EXPOSURE',
      'the population was taken as the exposure, as suits a mid-year figure. If it is on 1 January, give the quantity POPULATION, and on 31 December, POPULATION_AT_YEAR_END.',
    );
  }
  if (kind !== 'POPULATION') return [rows, tables];
  const yearEnds = tablesOf(bundle, 'POPULATION_AT_YEAR_END');
  remark('EXPOSURES_DERIVED', "exposure is the mean of the populations at each year's start and end.");
  return [exposuresFromPopulations(rows, combineTables(yearEnds, notes)), [...tables, ...yearEnds]];
}

function attempt(bundle: Bundle, [quantity, denominator]: [TableQuantity, Denominator?]) {
  const notes = new Notes();
  const remark: Remark = (code, text) => notes.add(code, bundle.id, text);
  const tables = tablesOf(bundle, quantity);
  if (tables.length === 0) return undefined;
  const rows = combineTables(tables, notes);
  let data: PopulationData | undefined;
  if (denominator) {
    const [exposures, more] = denominatorOf(bundle, denominator, notes, remark);
    if (exposures.size === 0) return undefined;
    data = (quantity === 'DEATHS' ? fromCounts : fromRatesAndExposures)(
      bundle.sex,
      [rows, exposures],
      remark,
    );
    tables.push(...more);
  } else {
    const convert =
      quantity === 'RATES' ? fromRates : quantity === 'SURVIVORS' ? fromSurvivors : fromProbabilities;
    data = convert(bundle.sex, rows, remark);
  }
  if (!data?.rates.some(hasData)) return undefined;
  const check = (): void => checkPlausible(data, rows, quantity === 'DEATHS', remark);
  return { data, used: tables, notes, check };
}

function bestAttempt(bundle: Bundle): ReturnType<typeof attempt> {
  let best: ReturnType<typeof attempt>;
  for (const way of WAYS_TO_RATES) {
    const next = attempt(bundle, way);
    if (next && (!best || next.data.ages.length > best.data.ages.length)) best = next;
  }
  return best;
}

/** The population's data by the way that gives the finest ages. Undefined where its tables do not suffice. */
export function assemble(bundle: Bundle, notes: Notes): Assembly | undefined {
  let best = bestAttempt({ ...bundle, tables: bundle.tables.filter(({ periods }) => !periods) });
  if (bundle.tables.some(({ periods }) => periods)) {
    const tables = withoutCoveredPeriods(bundle.tables, best?.data, notes);
    best = bestAttempt({ ...bundle, tables }) ?? best;
  }
  if (!best) return undefined;
  if (best.used.some(({ periods }) => periods)) notes.add('PERIODS_CENTRED', bundle.id, PERIODS_CENTRED);
  best.check();
  notes.include(best.notes);
  const { used } = best;
  if (
    !best.data.deaths &&
    bundle.tables.some(
      ({ file, quantity }) => quantity === 'DEATHS' && used.some((table) => table.file === file),
    )
  ) {
    notes.add(
      'COLUMNS_SKIPPED',
      bundle.id,
      'only the rates were kept, as the deaths have no exposures to go with them.',
    );
  }
  return { data: best.data, used };
}

/** What keeps a population's tables from giving death rates. */
export function shortfall({ tables }: Bundle): string {
  const quantities = distinct(tables.map(({ quantity }) => quantity));
  const held = quantities.map((quantity) => QUANTITY_NAMES[quantity]).join(' and ');
  const hasPeople = quantities.some(
    (quantity) => quantity === 'EXPOSURES' || quantity.includes('POPULATION'),
  );
  if (quantities.every((quantity) => quantity === 'DEATHS')) {
    return 'there are deaths but no exposures. Add the exposures or populations of the same country, sex and stratum.';
  }
  if (!quantities.some((quantity) => /DEATH|RATES|SURVIVORS/.test(quantity))) {
    return `there are ${held} but no deaths. Add the deaths or death rates of the same country, sex and stratum.`;
  }
  const hint = quantities.some((quantity) => quantity.startsWith('POPULATION'))
    ? " A year's exposure needs its own January and the next."
    : '';
  return hasPeople
    ? `the ${held} give no death rate for any year and age. Check that they cover the same ones.${hint}`
    : `the ${held} give no death rate.`;
}
