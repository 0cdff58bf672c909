// Fits and forecasts methods on every female and male population in a folder of HMD files.
import { Command } from 'commander';
import { InputError } from '../src/common/input-error.js';
import { centralForecast } from '../src/mortality/forecast/central.js';
import { fitModel, estimateForecastModels } from '../src/mortality/forecast/estimate.js';
import { checkFinite } from '../src/mortality/forecast/forecast-model.js';
import type { Sample } from '../src/mortality/models/fit.js';
import type { Method } from '../src/mortality/models/method.js';
import { METHODS, methodNamed } from '../src/mortality/models/registry.js';
import { smoothRates } from '../src/mortality/series/smoothing.js';
import type { Warning } from '../src/mortality/warnings.js';
import { onSharedYears, readFolder, runCommand, sampleWithin, wholeNumber } from './hmd-samples.js';

interface Choices {
  methods?: string;
  from?: number;
  to?: number;
  minAge: number;
  maxAge: number;
  closed?: boolean;
  horizon: number;
  verbose?: boolean;
}

interface Outcome {
  population: string;
  error?: string;
  converged?: boolean;
  warnings?: Warning[];
}

/** HMD files have no strata, so a country's two sexes stand in for them. */
function groupsOf({ group }: Method, samples: Sample[]): Sample[][] {
  if (!group) return samples.map((sample) => [sample]);
  const keyOf = ({ sex, population }: Sample): string =>
    group.defaultGroup === 'SAME_SEX' ? sex : population.split(':')[0];
  return [...new Set(samples.map(keyOf))].map((key) => samples.filter((sample) => keyOf(sample) === key));
}

function runGroup(method: Method, members: Sample[], horizon: number): Outcome[] {
  try {
    const samples = onSharedYears(members).map((sample) =>
      method.smoothsByYear ? { ...sample, smoothed: smoothRates(sample, 'MONOTONE_SPLINE').rates } : sample,
    );
    const fits = fitModel(method.id, samples, method.options);
    return estimateForecastModels(method.id, fits, samples, method.forecastOptions).map(
      (forecastModel, i) => {
        const { rates, warnings } = centralForecast(forecastModel, horizon);
        for (const row of rates) checkFinite(row, forecastModel);
        const { converged } = fits[i].diagnostics;
        return { population: samples[i].population, converged, warnings: [...fits[i].warnings, ...warnings] };
      },
    );
  } catch (fault) {
    const error = fault instanceof InputError ? fault.message : String((fault as Error).stack);
    return members.map(({ population }) => ({ population, error }));
  }
}

const isRunaway = ({ code }: Warning): boolean => ['IMPLAUSIBLE_RATES', 'FORECAST_RUNS_AWAY'].includes(code);

const row = (name: string, ...cells: (string | number)[]): string =>
  name.padEnd(24) + cells.map((cell) => String(cell).padStart(12)).join('');

/** Prints the method's line, and says whether it had no error. */
function sweepMethod(method: Method, samples: Sample[], { horizon, verbose }: Choices): boolean {
  const started = process.cpuUsage();
  const outcomes = groupsOf(method, samples).flatMap((members) => runGroup(method, members, horizon));
  const { user, system } = process.cpuUsage(started);
  const errors = outcomes.filter(({ error }) => error).length;
  const converged = (100 * outcomes.filter((each) => each.converged).length) / outcomes.length;
  const runaways = outcomes.filter(({ warnings }) => warnings?.some(isRunaway)).length;
  const milliseconds = (user + system) / 1000 / outcomes.length;
  console.log(
    row(method.id, outcomes.length, errors, `${converged.toFixed(0)}%`, runaways, milliseconds.toFixed(0)),
  );
  for (const { population, error, warnings = [] } of outcomes) {
    const codes = warnings.map(({ code }) => code);
    if (error || (verbose && codes.length > 0)) console.log(`  ${population}: ${error ?? codes.join(', ')}`);
  }
  return errors === 0;
}

async function sweep(folder: string, choices: Choices): Promise<void> {
  const methods = choices.methods?.split(',').map(methodNamed) ?? METHODS;
  const extent = { from: -Infinity, to: Infinity, ...choices, openAge: !choices.closed };
  const samples = (await readFolder(folder)).flatMap((population) => sampleWithin(population, extent));
  if (samples.length === 0) throw new InputError(`${folder} holds no female or male population to fit.`);
  console.log(row('method', 'populations', 'errors', 'converged', 'run away', 'CPU ms each'));
  for (const method of methods) if (!sweepMethod(method, samples, choices)) process.exitCode = 1;
}

const program = new Command('sweep')
  .description('Fit and forecast each method on every female and male population.')
  .argument('<folder>', 'a folder of HMD files')
  .option('--methods <ids>', 'separated by commas (default: all)')
  .option('--from <year>', 'first year (default: the first with data)', wholeNumber)
  .option('--to <year>', 'last year (default: the last with data)', wholeNumber)
  .option('--min-age <age>', 'first age', wholeNumber, 0)
  .option('--max-age <age>', 'last age', wholeNumber, 100)
  .option('--closed', 'drop older ages instead of pooling them into the last')
  .option('--horizon <years>', 'years to forecast', wholeNumber, 50)
  .option('--verbose', "list each population's warnings")
  .action(sweep);

await runCommand(program);
