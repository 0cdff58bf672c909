// How well a group method forecasts life expectancy at birth, on a folder of HMD files.
import { Command } from 'commander';
import { InputError } from '../src/common/input-error.js';
import { mean } from '../src/math/vectors.js';
import { fitModel, estimateForecastModels } from '../src/mortality/forecast/estimate.js';
import { resolveIndicator } from '../src/mortality/life-table/indicator.js';
import type { Sample } from '../src/mortality/models/fit.js';
import { methodNamed } from '../src/mortality/models/registry.js';
import { sliceYears } from '../src/mortality/series/series.js';
import { scoreForecast, type ValidationPoint } from '../src/mortality/validation/cell.js';
import { onSharedYears, readFolder, runCommand, sampleWithin, wholeNumber } from './hmd-samples.js';

interface Choices {
  method: string;
  from: number;
  to: number;
  horizon: number;
  without: string[];
}

const PATHS = 1000;
const LEVEL = 80;

function scoresOf(points: ValidationPoint[]): Record<string, number> {
  const average = (of: (point: ValidationPoint) => number): number => Number(mean(points.map(of)).toFixed(2));
  return {
    meanAbsoluteError: average(({ forecast, observed }) => Math.abs(forecast - observed)),
    meanError: average(({ forecast, observed }) => forecast - observed),
    coverage: average(({ lower, upper, observed }) =>
      Number((lower ?? NaN) <= observed && observed <= (upper ?? NaN)),
    ),
  };
}

/** `observed` reaches beyond the years to fit. */
function validate(observed: Sample[], { method, from, to, horizon }: Choices): object {
  const samples = onSharedYears(observed.map((member) => sliceYears(member, from, to)));
  const { options, forecastOptions } = methodNamed(method);
  const fits = fitModel(method, samples, options);
  const [{ ages, years, sex }] = samples;
  const indicator = resolveIndicator({}, ages);
  const points = estimateForecastModels(method, fits, samples, forecastOptions).flatMap(
    (forecastModel, member) => {
      const paths = { forecastModel, refits: null, horizon, seed: 1, from: 0, to: PATHS };
      return scoreForecast(paths, observed[member], indicator, LEVEL);
    },
  );
  const rHat = fits[0].constants.find(({ name }) => name === 'rHat')?.value.toFixed(2);
  return { sex, members: samples.length, years: `${years[0]}-${to}`, ...scoresOf(points), rHat };
}

/** A group is cut to its shortest member, so those that have all the years are also fitted by themselves. */
function groupsAmong(members: Sample[], from: number): Sample[][] {
  const complete = members.filter(({ years }) => years[0] === from);
  return (complete.length < members.length ? [members, complete] : [members]).filter(
    ({ length }) => length > 1,
  );
}

async function main(folder: string, choices: Choices): Promise<void> {
  const { from, to, horizon, without } = choices;
  const observed = (await readFolder(folder))
    .filter(({ country, data: { years } }) => !without.includes(country) && years.includes(to))
    .flatMap((each) => sampleWithin(each, { from, to: to + horizon, minAge: 0, maxAge: 100, openAge: true }));
  const groups = ['FEMALE', 'MALE'].flatMap((sex) =>
    groupsAmong(
      observed.filter((each) => each.sex === sex),
      from,
    ),
  );
  if (groups.length === 0)
    throw new InputError(`${folder} holds no two populations of one sex with data for ${to}.`);
  console.table(groups.map((group) => validate(group, choices)));
}

await runCommand(
  new Command('coherent-accuracy')
    .description("Fit each sex's populations as one group, and score life expectancy and its 80% intervals.")
    .argument('<folder>', 'HMD deaths and exposures by single age and year')
    .option('--method <name>', 'a value of the Method enum', 'BAYESIAN_LIFE_EXPECTANCY')
    .option('--from <year>', 'the first year to fit', wholeNumber, 1950)
    .option('--to <year>', 'the last year to fit', wholeNumber, 1995)
    .option('--horizon <years>', 'the years to score', wholeNumber, 10)
    .option('--without <codes...>', 'countries to leave out', ['ISL', 'LUX'])
    .action(main),
);
