// How well each method forecasts life expectancy. It calls the functions behind the API's `validation`, with no server.
import { Command } from 'commander';
import { InputError } from '../src/common/input-error.js';
import type { ReadPopulation } from '../src/import/types.js';
import { resolveIndicator } from '../src/mortality/life-table/indicator.js';
import type { Sample } from '../src/mortality/models/fit.js';
import type { Method } from '../src/mortality/models/method.js';
import { methodNamed, METHODS } from '../src/mortality/models/registry.js';
import { sliceYears } from '../src/mortality/series/series.js';
import { scoreForecast } from '../src/mortality/validation/cell.js';
import { scoreCells, type ValidationCell } from '../src/mortality/validation/scores.js';
import { everyNth, type Grid, HMD_GRIDS, PANDEMIC_GRID, readUn, unGrid } from './accuracy-grids.js';
import {
  defaultForecasts,
  onSharedYears,
  printRow,
  readFolder,
  runCommand,
  sampleWithin,
  wholeNumber,
} from './hmd-samples.js';
import { printUnOutlook } from './un-outlook.js';

interface Choices {
  grids: string[];
  pandemic?: string;
  un?: string;
  methods?: string[];
  countries?: string[];
  from?: number;
  firstJumpOff?: number;
  lastJumpOff?: number;
  step?: number;
  horizon?: number;
  level: number;
  paths: number;
  oneGroup?: boolean;
}

const GRID_NAMES = [...HMD_GRIDS.map(({ name }) => name), 'pandemic', 'un'];

/** The fields of Score, with their headings and decimals. */
const COLUMNS = [
  ['meanAbsoluteError', 'e0 error', 3],
  ['meanError', 'e0 bias', 2],
  ['logRateMeanAbsoluteError', 'log-rate error', 3],
  ['coverage', 'e0 coverage', 2],
  ['intervalScore', 'e0 interval score', 2],
  ['rateCoverage', 'rate coverage', 2],
  ['failedCells', 'failed cells', 0],
] as const;
const HELD_OUT_COLUMNS = [COLUMNS[0], COLUMNS[3]];

const countryOf = (population: string): string => population.split(':')[0];

/** The populations that are fitted together: the method's default group, or with `oneGroup` the whole grid. */
function groupsOf({ group }: Method, samples: Sample[], oneGroup = false): Sample[][] {
  const keyOf = ({ population, sex }: Sample): string => {
    if (!group) return population;
    if (group.defaultGroup === 'SAME_SEX') return sex;
    return oneGroup ? '' : countryOf(population);
  };
  return [...new Set(samples.map(keyOf))].map((key) => samples.filter((sample) => keyOf(sample) === key));
}

function cellsOf(
  method: Method,
  group: Sample[],
  jumpOff: number,
  grid: Grid,
  choices: Choices,
): ValidationCell[] {
  const cell = ({ population, years }: Sample): ValidationCell => ({
    position: 0,
    population,
    model: method.id,
    firstYear: years[0],
    jumpOff,
    failure: null,
    points: [],
  });
  try {
    if (method.needsExposures && !group[0].exposures) throw new InputError('It needs exposures.');
    const past = onSharedYears(group.map((sample) => sliceYears(sample, grid.from, jumpOff)));
    return defaultForecasts(method.id, past).map((forecastModel, i) => {
      const paths = {
        forecastModel,
        refits: null,
        horizon: grid.horizon,
        seed: 1,
        from: 0,
        to: choices.paths,
      };
      const indicator = resolveIndicator({}, forecastModel.ages);
      const hasFuture = group[i].years.includes(jumpOff + 1);
      return {
        ...cell(group[i]),
        points: hasFuture ? scoreForecast(paths, group[i], indicator, choices.level) : [],
      };
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return group.map((sample) => ({ ...cell(sample), failure: error.message }));
  }
}

function figure(value: number | null | undefined, digits: number): string {
  if (value === null || value === undefined) return '-';
  // One forecast that runs away makes a mean enormous.
  return digits > 0 && Math.abs(value) >= 1000 ? 'runs away' : value.toFixed(digits);
}

function printGrid(grid: Grid, populations: ReadPopulation[], methods: Method[], choices: Choices): void {
  const countries = choices.countries ?? [...grid.tuning, ...grid.heldOut];
  const extent = { from: grid.from, to: grid.to, minAge: 0, maxAge: grid.openAge, openAge: true };
  const samples = populations
    .filter(({ country }) => countries.includes(country))
    .flatMap((each) => sampleWithin(each, extent));
  console.log(`\nThe ${grid.name} grid: ${samples.length} populations, from ${grid.jumpOffs.join(', ')}.\n`);
  const headings = [
    ...COLUMNS.map(([, name]) => name),
    ...HELD_OUT_COLUMNS.map(([, name]) => `held out: ${name}`),
  ];
  printRow(['method', ...headings]);
  printRow(['---', ...headings.map(() => '--:')]);

  for (const method of methods) {
    const cells = grid.jumpOffs.flatMap((jumpOff) => {
      const reaching = samples.filter(({ years }) => years.includes(jumpOff));
      return groupsOf(method, reaching, choices.oneGroup).flatMap((group) =>
        cellsOf(method, group, jumpOff, grid, choices),
      );
    });
    const heldOut = cells.filter(({ population }) => !grid.tuning.includes(countryOf(population)));
    const [all, unseen] = [cells, heldOut].map((some) =>
      scoreCells(some, [], { ...grid, level: choices.level }).at(0),
    );
    printRow([
      method.id,
      ...COLUMNS.map(([field, , digits]) => figure(all?.[field], digits)),
      ...HELD_OUT_COLUMNS.map(([field, , digits]) => figure(unseen?.[field], digits)),
    ]);
    const failure = cells.find((cell) => cell.failure)?.failure;
    if (failure) console.error(`${method.id}, first failure: ${failure}`);
  }
}

/** The grid under the flags that change its years. */
function asAsked(grid: Grid, { from, firstJumpOff, lastJumpOff, step, horizon }: Choices): Grid {
  const { jumpOffs } = grid;
  return {
    ...grid,
    from: from ?? grid.from,
    horizon: horizon ?? grid.horizon,
    jumpOffs: everyNth(
      firstJumpOff ?? jumpOffs[0],
      lastJumpOff ?? jumpOffs[jumpOffs.length - 1],
      step ?? jumpOffs[1] - jumpOffs[0],
    ),
  };
}

async function run(folder: string, choices: Choices): Promise<void> {
  const unknown = choices.grids.find((name) => !GRID_NAMES.includes(name));
  if (unknown) throw new InputError(`There is no grid ${unknown}. Choose from ${GRID_NAMES.join(' ')}.`);
  // No grid has strata.
  const methods =
    choices.methods?.map(methodNamed) ?? METHODS.filter(({ group }) => group?.defaultGroup !== 'STRATA');
  const print = (grid: Grid, populations: ReadPopulation[]): void =>
    printGrid(asAsked(grid, choices), populations, methods, choices);
  const folderOf = (name: 'pandemic' | 'un'): string | undefined => {
    if (!choices.grids.includes(name)) return undefined;
    if (!choices[name]) console.error(`The ${name} grid is left out. Give its folder with --${name}.`);
    return choices[name];
  };

  const [pandemic, un] = [folderOf('pandemic'), folderOf('un')];
  const grids = HMD_GRIDS.filter(({ name }) => choices.grids.includes(name));
  const hmd = grids.length > 0 ? await readFolder(folder) : [];
  for (const grid of grids) print(grid, hmd);
  if (pandemic) print(PANDEMIC_GRID, await readFolder(pandemic));
  if (un) {
    const { countries, populations } = await readUn(un);
    print(unGrid(countries), populations);
    printUnOutlook(countries, populations);
  }
}

await runCommand(
  new Command('bench:accuracy')
    .argument('<folder>', 'HMD deaths and exposures by single age and year')
    .option('--pandemic <folder>', 'HMD files that run to 2023 or later')
    .option('--un <folder>', "the UN's five-year-rates.csv.gz and countries.csv")
    .option('--grids <names...>', 'those to score', GRID_NAMES)
    .option('--methods <names...>', 'values of the Method enum (default: all)')
    .option('--countries <codes...>', "in place of each grid's own")
    .option('--from <year>', 'the first year of every fit', wholeNumber)
    .option('--first-jump-off <year>', 'the earliest year to forecast from', wholeNumber)
    .option('--last-jump-off <year>', 'the latest', wholeNumber)
    .option('--step <years>', 'the years between jump-offs', wholeNumber)
    .option('--horizon <years>', 'the years ahead', wholeNumber)
    .option('--level <percent>', 'of the intervals', wholeNumber, 80)
    .option('--paths <count>', 'behind each interval; 0 scores central forecasts only', wholeNumber, 500)
    .option('--one-group', "fit a grid's populations together, in place of each country's two sexes")
    .action(run),
);
