// Every measure: the inputs that it takes, and how it is read from one schedule of rates.
import type { SummaryScale } from '../../math/summary.js';
import { type Columns, columnBuilder, expectancyReader } from './columns.js';
import { lifespanDeviation, lifespanGini, medianAge, modalAge } from './lifespans.js';
import { annuity, lifeDisparity, survival } from './measures.js';
import type { TableShape } from './separation.js';
import type { StandardPopulation } from './standard-populations.js';
import { standardisedRateReader } from './standardised-rate.js';

/** Each is null for a measure that does not take it. */
export interface MeasureInputs {
  toAge: number | null;
  interest: number | null;
  standard: StandardPopulation | null;
  paymentsPerYear: number | null;
  inArrears: boolean | null;
  deferredTo: number | null;
}

/** Exposures are given for an observed year. */
export type MeasureReader = (rates: Float64Array, exposures?: Float64Array) => number;

export interface MeasureDefinition {
  /** The inputs that must be given, each with a hint for the user. */
  needs?: Partial<Record<keyof MeasureInputs, string>>;
  /** The further inputs that it takes, with their defaults. */
  defaults?: Partial<MeasureInputs>;
  /** The scale on which its errors are about normal. Summaries of paths are binned on it. */
  scale: SummaryScale;
  /** It depends on how deaths are spread within the open group, which the group's one rate does not tell. */
  isSpread?: boolean;
  /** `x` is the position of the age from which it is read. */
  reader(shape: TableShape, x: number, inputs: MeasureInputs): MeasureReader;
}

/** For a measure that is read from the life table's columns. */
function fromTable(
  shape: TableShape,
  read: (table: Columns, exposures?: Float64Array) => number,
): MeasureReader {
  const build = columnBuilder(shape);
  return (rates, exposures) => {
    const table = build(rates);
    return table ? read(table, exposures) : NaN;
  };
}

const ofLifespans = (
  read: (table: Columns, x: number) => number,
  scale: SummaryScale = 'linear',
): MeasureDefinition => ({
  scale,
  reader: (shape, x) => fromTable(shape, (table) => read(table, x)),
});

const DEFINITIONS = {
  LIFE_EXPECTANCY: { scale: 'linear', reader: (shape, x) => expectancyReader(shape, x) },
  DEATH_RATE: { scale: 'log', reader: (_, x) => (rates) => rates[x] },
  SURVIVAL: {
    needs: { toAge: 'the age to be reached' },
    scale: 'logit',
    reader: (shape, x, { toAge }) => fromTable(shape, (table) => survival(table, x, toAge ?? Infinity)),
  },
  ANNUITY: {
    needs: { interest: 'a yearly rate, such as 0.02 for 2%' },
    defaults: { paymentsPerYear: 1, inArrears: false, deferredTo: null },
    scale: 'linear',
    reader(shape, x, { interest, paymentsPerYear, inArrears, deferredTo }) {
      const value = annuity({
        interest: interest ?? 0,
        paymentsPerYear: paymentsPerYear ?? 1,
        inArrears: inArrears ?? false,
        deferredTo: deferredTo ?? 0,
      });
      return fromTable(shape, (table) => value(table, x));
    },
  },
  LIFE_DISPARITY: { ...ofLifespans(lifeDisparity), isSpread: true },
  MEDIAN_AGE_AT_DEATH: ofLifespans(medianAge),
  MODAL_AGE_AT_DEATH: ofLifespans(modalAge),
  LIFESPAN_STANDARD_DEVIATION: { ...ofLifespans(lifespanDeviation), isSpread: true },
  LIFESPAN_GINI: { ...ofLifespans(lifespanGini, 'log'), isSpread: true },
  STANDARDISED_RATE: {
    defaults: { standard: 'WHO_2000', toAge: null },
    scale: 'log',
    reader: (shape, x, { standard, toAge }) =>
      fromTable(
        shape,
        standardisedRateReader(shape.ages, {
          standard: standard ?? 'WHO_2000',
          age: shape.ages[x].age,
          toAge,
        }),
      ),
  },
} satisfies Record<string, MeasureDefinition>;

export type Measure = keyof typeof DEFINITIONS;
export const MEASURES: Record<Measure, MeasureDefinition> = DEFINITIONS;
