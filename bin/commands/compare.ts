import { Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../src/common/input-error.js';
import { range } from '../../src/math/vectors.js';
import { addSettings, readSettings } from '../settings.js';
import { type ComparedRow, leagueTable } from './league-table.js';
import { print, ProgressBar } from './terminal.js';

interface Options extends Record<string, unknown> {
  years: number[];
  format: 'table' | 'csv' | 'json';
}

const list = (text: string): string[] => text.split(',').map((item) => item.trim());
const enumValue = (text: string): string => text.toUpperCase().replaceAll('-', '_');

function number(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number.');
}

function years(text: string): number[] {
  return list(text).flatMap((item) => {
    const [, first, last = first] = /^(\d{1,4})(?:-(\d{1,4}))?$/.exec(item) ?? [];
    if (Number(first) <= Number(last)) return range(Number(first), Number(last));
    throw new InvalidArgumentError('Give years or spans with commas between, such as 2000,2010-2012,2050.');
  });
}

function json(text: string): object {
  try {
    const parsed: unknown = JSON.parse(text);
    if (typeof parsed === 'object' && parsed !== null && !Array.isArray(parsed)) return parsed;
  } catch {
    // The advice is the same as for JSON of another kind.
  }
  throw new InvalidArgumentError('Give a JSON object, such as {"maxAge": 95}.');
}

/** The JSON options come first, so that a flag overrides the same field in them. */
function inputOf(populations: string[], options: Options): object {
  const given = (...names: string[]): object =>
    Object.fromEntries(names.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])));
  const where = {
    ...given('countries', 'sexes', 'regions', 'search'),
    ...(!options.strata && { strata: false }),
  };
  if (populations.length > 0 && Object.keys(where).length > 0) {
    throw new InputError(
      'Name populations, or pick them with --countries, --sexes, --regions, --search and --no-strata, not both.',
    );
  }
  const model = { ...(options.model as object), ...given('method') };
  return {
    ...(populations.length > 0 ? { populations } : { where }),
    series: { ...(options.series as object), ...given('from', 'to') },
    model: Object.keys(model).length > 0 ? model : null,
    indicator: { ...(options.indicator as object), ...given('measure', 'age') },
    years: options.years,
  };
}

const PROGRESS =
  'subscription ($input: ComparisonInput!) { comparison(input: $input) { run { done total } } }';
const ROWS = `rows { population { id country { name iso3 } } failure warnings { code severity message }
  points { year value lower upper isForecast rank } }`;

interface Answer {
  comparison: { run: { done: number; total: number }; csv: string; rows: ComparedRow[] };
}

async function compare(populations: string[], options: Options): Promise<void> {
  const settings = readSettings({ ...options, logLevel: 'error' });
  const variables = { input: inputOf(populations, options) };
  const result = `query ($input: ComparisonInput!) { comparison(input: $input) { ${options.format === 'csv' ? 'csv' : ROWS} } }`;
  const { answers } = await import('./query-answers.js');
  const bar = new ProgressBar();
  try {
    for await (const { answer, isUpdate } of answers(
      settings,
      { query: PROGRESS, variables },
      { query: result, variables },
    )) {
      if (answer.errors) throw new InputError(answer.errors[0].message);
      const { run, csv, rows } = (answer.data as unknown as Answer).comparison;
      if (isUpdate) {
        bar.stage('Comparing')(run.done, Math.max(1, run.total));
        continue;
      }
      bar.clear();
      if (options.format === 'csv') await print(csv);
      else await print(`${options.format === 'json' ? JSON.stringify(rows, null, 2) : leagueTable(rows)}\n`);
    }
  } finally {
    bar.clear();
  }
}

export const compareCommand = addSettings(
  new Command('compare')
    .description('rank populations by one indicator, in observed and future years')
    .argument('[populations...]', 'ids such as DNK:FEMALE; left out, all that the filters let through')
    .requiredOption('--years <list>', 'such as 2000,2010-2012,2050', years)
    .option('--countries <list>', 'only these codes', list)
    .option('--sexes <list>', 'only these of female, male and total', (text) => list(text).map(enumValue))
    .option('--regions <list>', 'only these, such as Europe or "Northern Africa"', list)
    .option('--search <text>', 'only names or codes that hold this')
    .option('--no-strata', 'leave out subgroups')
    .option('--measure <name>', 'such as LIFESPAN_GINI (default: LIFE_EXPECTANCY)', enumValue)
    .option('--age <age>', "the age that it starts from (default: each series' first)", number)
    .option('--indicator <json>', 'further fields of IndicatorInput, such as {"interest": 0.02}', json)
    .option('--method <name>', 'forecasts the years after the data, such as ENSEMBLE', enumValue)
    .option(
      '--model <json>',
      'further fields of ModelInput, such as {"forecast": {"jumpOff": "FITTED"}}',
      json,
    )
    .option('--from <year>', 'the first year of data to use', number)
    .option('--to <year>', 'the last year of data to use', number)
    .option('--series <json>', 'further fields of SeriesInput, such as {"shocks": "EXCLUDE"}', json)
    .addOption(
      new Option('--format <format>', 'what to print').choices(['table', 'csv', 'json']).default('table'),
    ),
  ['databaseUrl', 'dataDir', 'sample', 'threads'],
  ['horizon', 'gridCells', 'computationSeconds', 'threadMegabytes'],
).action(compare);
