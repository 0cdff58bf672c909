// The bias and coverage of each method's forecast of life expectancy, in populations so small that many rates
// are zero. One year ahead the trend hardly matters, so what shows is how a method handles the zeros.
import { Command } from 'commander';
import { InputError } from '../src/common/input-error.js';
import { range } from '../src/math/vectors.js';
import { estimateForecastModels, fitModel } from '../src/mortality/forecast/estimate.js';
import { resolveIndicator } from '../src/mortality/life-table/indicator.js';
import type { Sample } from '../src/mortality/models/fit.js';
import { methodNamed } from '../src/mortality/models/registry.js';
import type { ForecastOptions, ModelOptions } from '../src/mortality/models/options.js';
import { sliceYears } from '../src/mortality/series/series.js';
import { smoothRates } from '../src/mortality/series/smoothing.js';
import { scoreForecast } from '../src/mortality/validation/cell.js';
import { scoreCells, type ValidationCell } from '../src/mortality/validation/scores.js';
import { readFolder, runCommand, sampleWithin, wholeNumber } from './hmd-samples.js';

interface Choices {
  methods?: string;
  countries: string;
  from: number;
  firstJumpOff: number;
  step: number;
  horizon: number;
  maxAge: number;
}

interface Model {
  method: string;
  options?: ModelOptions;
  forecastOptions?: Partial<ForecastOptions>;
}

/**
 * With k unadjusted, the fit lags the last years in populations of any size, so the target does not apply.
 */
function lagsWithoutZeros({ method, options, forecastOptions }: Model): boolean {
  const isUnadjusted = method === 'LEE_CARTER_UNADJUSTED' || options?.errors === 'GAUSSIAN';
  return isUnadjusted && forecastOptions?.jumpOff !== 'OBSERVED';
}

/** The last year before the pandemic. */
const LAST_YEAR = 2019;
const LEVEL = 80;
const PATHS = 500;
/** The largest mean error one year ahead, in years, that a method should have. */
const TARGET_BIAS = 0.2;

const TAKE_LOGS =
  `LEE_CARTER LEE_CARTER_UNADJUSTED LEE_MILLER BOOTH_MAINDONALD_SMITH RANDOM_WALK ROTATED_LEE_CARTER
  LI_LEE PRODUCT_RATIO BAYESIAN_LIFE_EXPECTANCY HYNDMAN_ULLAH HYNDMAN_ULLAH_ROBUST HYNDMAN_ULLAH_WEIGHTED
  DE_JONG_TICKLE`.split(/\s+/);
const KEEP_ZEROS = ['POISSON_LEE_CARTER', 'AGE_PERIOD_COHORT', 'PLAT', 'P_SPLINE'];

const MODELS: Model[] = [
  ...TAKE_LOGS.map((method) => ({ method })),
  { method: 'ENSEMBLE' },
  { method: 'LEE_CARTER_UNADJUSTED', forecastOptions: { jumpOff: 'OBSERVED' } },
  { method: 'POISSON_LEE_CARTER', options: { errors: 'GAUSSIAN' } },
  ...KEEP_ZEROS.flatMap((method): Model[] => [
    { method },
    { method, forecastOptions: { jumpOff: 'OBSERVED' } },
  ]),
];

const labelOf = ({ method, options, forecastOptions }: Model): string =>
  [method, ...Object.values({ ...options, ...forecastOptions })].join(', ');

/** A country's two sexes are the group of every method that needs one. */
function validate(model: Model, sexes: Sample[], jumpOff: number, horizon: number): ValidationCell[] {
  const method = methodNamed(model.method);
  const samples = sexes.map((sample) => ({
    ...sliceYears(sample, sample.years[0], jumpOff),
    smoothed: sample.smoothed?.slice(0, jumpOff - sample.years[0] + 1) ?? null,
  }));
  const fits = fitModel(method.id, samples, { ...method.options, ...model.options });
  const options = { ...method.forecastOptions, ...model.forecastOptions };
  return estimateForecastModels(method.id, fits, samples, options).map((forecastModel, i) => {
    const paths = { forecastModel, refits: null, horizon, seed: 1, from: 0, to: PATHS };
    const { population, years, ages } = sexes[i];
    const points = scoreForecast(paths, sexes[i], resolveIndicator({}, ages), LEVEL).slice(horizon - 1);
    return { position: 0, population, model: method.id, firstYear: years[0], jumpOff, failure: null, points };
  });
}

const printRow = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

async function printTable(folder: string, choices: Choices): Promise<void> {
  const { from, firstJumpOff, step, horizon, maxAge } = choices;
  const populations = await readFolder(folder);
  const codes = choices.countries.split(',');
  const countries = codes.map((code) => {
    const sexes = populations
      .filter(({ country }) => country === code)
      .flatMap((each) => sampleWithin(each, { from, to: LAST_YEAR, minAge: 0, maxAge, openAge: true }));
    if (sexes.length !== 2) throw new InputError(`${folder} does not hold both sexes of ${code}.`);
    return sexes.map((sample) => ({ ...sample, smoothed: smoothRates(sample, 'MONOTONE_SPLINE').rates }));
  });
  const jumpOffs = range(firstJumpOff, LAST_YEAR - horizon).filter((_, i) => i % step === 0);
  const asked = choices.methods?.split(',').map((id) => methodNamed(id).id);

  printRow('method', ...codes.map((code) => `bias, ${code}`), 'bias', 'absolute error', 'coverage');
  printRow('---', ...range(1, codes.length + 3).map(() => '--:'));
  for (const model of MODELS.filter(({ method }) => asked?.includes(method) ?? true)) {
    const cells = countries.map((sexes) => jumpOffs.flatMap((year) => validate(model, sexes, year, horizon)));
    const [all, ...own] = [cells.flat(), ...cells].map(
      (each) => scoreCells(each, [], { level: LEVEL, horizon })[0],
    );
    const figures = [
      ...own.map(({ meanError }) => meanError),
      all.meanError,
      all.meanAbsoluteError,
      all.coverage,
    ];
    printRow(labelOf(model), ...figures.map((figure) => figure?.toFixed(2) ?? '-'));
    if (horizon === 1 && !lagsWithoutZeros(model) && Math.abs(all.meanError ?? Infinity) >= TARGET_BIAS) {
      console.error(`${labelOf(model)} is biased by ${TARGET_BIAS} years or more.`);
      process.exitCode = 1;
    }
  }
}

const program = new Command('bench:small')
  .description('Score forecasts of life expectancy at birth for populations in which many rates are zero.')
  .argument('<folder>', 'a folder of HMD files')
  .option('--methods <ids>', 'separated by commas (default: all that meet zeros)')
  .option('--countries <codes>', 'separated by commas', 'ISL,LUX')
  .option('--from <year>', 'the first year of every fit', wholeNumber, 1950)
  .option('--first-jump-off <year>', 'the earliest year to forecast from', wholeNumber, 1990)
  .option('--step <years>', 'the years between jump-offs', wholeNumber, 1)
  .option('--horizon <years>', 'how far ahead the scored year is', wholeNumber, 1)
  .option('--max-age <age>', 'the first age of the open group', wholeNumber, 95)
  .action(printTable);

await runCommand(program);
