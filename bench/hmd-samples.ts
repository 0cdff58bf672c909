// Samples from a folder of HMD files, for the benchmarks that fit models without a server.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { readPopulations } from '../src/import/index.js';
import type { ReadPopulation } from '../src/import/types.js';
import { InputError } from '../src/common/input-error.js';
import { estimateForecastModels, fitModel } from '../src/mortality/forecast/estimate.js';
import type { ForecastModel } from '../src/mortality/forecast/forecast-model.js';
import type { Sample } from '../src/mortality/models/fit.js';
import { methodNamed } from '../src/mortality/models/registry.js';
import { populationId } from '../src/mortality/population.js';
import { prepareSeries } from '../src/mortality/series/prepare.js';
import { type SeriesSettings, sliceYears } from '../src/mortality/series/series.js';

/** Every female and male population. */
export async function readFolder(folder: string): Promise<ReadPopulation[]> {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => ({ name, bytes: readFileSync(join(folder, name)) }));
  const { populations } = await readPopulations(files, {});
  return populations.filter(({ data }) => data.sex !== 'TOTAL');
}

type Extent = Pick<SeriesSettings, 'from' | 'to' | 'minAge' | 'maxAge' | 'openAge'>;

/** The server's defaults. */
export const PLAIN_SETTINGS: Omit<SeriesSettings, keyof Extent> = {
  ageGroups: 'AS_STORED',
  excludeYears: [],
  outliers: 'KEEP',
  fill: 'NONE',
  closing: null,
  smoothing: 'NONE',
  infantRule: 'COALE_DEMENY',
  separation: 'GRADED',
  shocks: 'KEEP',
  poolYears: 1,
};

/** As much of the extent as the population has. With none of it, the list is empty. */
export function sampleWithin({ country, stratum, data }: ReadPopulation, extent: Extent): Sample[] {
  const population = populationId(country, data.sex, stratum);
  const from = Math.max(extent.from, data.years[0]);
  const to = Math.min(extent.to, data.years[data.years.length - 1]);
  const ages = data.ages.filter(({ age }) => age >= extent.minAge && age <= extent.maxAge);
  if (from > to || ages.length === 0) {
    console.log(`${population} has none of these years and ages, and is left out.`);
    return [];
  }
  const series = prepareSeries([{ data, female: null, male: null }], {
    from,
    to,
    minAge: ages[0].age,
    maxAge: ages[ages.length - 1].age,
    openAge: extent.openAge,
    ...PLAIN_SETTINGS,
  });
  return [{ ...series, population, smoothed: null }];
}

/** As in the server, a group is cut to the years that all its members have. */
export function onSharedYears(members: Sample[]): Sample[] {
  const from = Math.max(...members.map(({ years }) => years[0]));
  const to = Math.min(...members.map(({ years }) => years[years.length - 1]));
  if (from > to) throw new InputError('The members of this group share no year.');
  const cut = members.map((member) => sliceYears(member, from, to));
  const excludedYears = cut[0].years.filter((year) => cut.some((each) => each.excludedYears.includes(year)));
  return cut.map((member) => ({ ...member, excludedYears }));
}

/** A group's forecasts under the method's default options. */
export function defaultForecasts(id: string, samples: Sample[]): ForecastModel[] {
  const { options, forecastOptions } = methodNamed(id);
  return estimateForecastModels(id, fitModel(id, samples, options), samples, forecastOptions);
}

/** One row of a Markdown table. */
export const printRow = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number.');
}

/** Bad input and a missing folder end with their message alone. */
export async function runCommand(program: Command): Promise<void> {
  await program.parseAsync().catch((fault: unknown) => {
    if (fault instanceof InputError || (fault instanceof Error && 'syscall' in fault))
      program.error(fault.message);
    throw fault;
  });
}
