import type { ReactNode } from 'react';
import {
  ForecastLifeTableDocument,
  ObservedLifeTableDocument,
  type TableFragment,
} from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { ageAxis, ageLabel, countAxis, perYearOfAge } from '../charts/ages.js';
import { seriesColor } from '../charts/colors.js';
import { AGE, compact, fixed, whole } from '../charts/format.js';
import { LineChart } from '../charts/line-chart.js';
import { Group, Switch, Toggle } from '../controls/fields.js';
import { NumberField } from '../controls/typed.js';
import { MethodControls } from '../controls/method.js';
import { PopulationControls } from '../controls/populations.js';
import { AGES, RangeControls, YEARS } from '../controls/series.js';
import { Figure } from '../parts/figure.js';
import { Headline } from '../parts/headline.js';
import { Layout } from '../parts/layout.js';
import { exceptKinds } from '../parts/notices.js';
import { type Column, DownloadableTable } from '../parts/table.js';
import { save } from '../share/save.js';
import { nameOf } from '../state/catalog.js';
import { BASES } from '../state/indicator.js';
import { lastPooledYear, seriesOf, spanOf, useSelection } from '../state/selection.js';

type Row = TableFragment['rows'][number];

const PENSION_AGE = 65;

const column = (key: Exclude<keyof Row, 'width'>, hint: string, digits: number): Column<Row> => {
  const format = fixed(digits);
  return { heading: key, hint, cell: (row) => format(row[key]) };
};

const COLUMNS: Column<Row>[] = [
  { heading: 'Age', cell: (row) => <span className="unbroken">{ageLabel(row)}</span>, text: true },
  column('mx', 'death rate', 5),
  column('ax', 'years lived if dying', 2),
  column('qx', 'chance of dying', 5),
  column('lx', 'survivors', 0),
  column('dx', 'deaths', 0),
  column('Lx', 'years lived', 0),
  column('Tx', 'years left in all', 0),
  column('ex', 'life expectancy', 2),
];

const people = (label: string) => ({ label, format: whole, tick: compact });

/** They are counted at an exact age, so each row stands at its first. */
function Survivors({ rows }: { rows: Row[] }) {
  const points = rows.map(({ age, lx }) => ({ x: age, y: lx }));
  const lines = [{ name: 'Survivors', color: seriesColor(0), points }];
  return <LineChart lines={lines} x={AGE} y={people('Survivors')} baseline={0} />;
}

function Deaths({ rows }: { rows: Row[] }) {
  const points = perYearOfAge(
    rows,
    rows.map(({ dx }) => dx),
  );
  const lines = [{ name: 'Deaths', color: seriesColor(0), points }];
  return <LineChart lines={lines} x={ageAxis(rows)} y={countAxis(rows, people('Deaths'))} baseline={0} />;
}

export function LifeTableView(): ReactNode {
  const selection = useSelection();
  const { address, population, method, forecastOptions, poolYears } = selection;
  const { firstAge, lastAge, lastYear } = spanOf(selection);
  const year = address.number('year') ?? lastPooledYear(selection);
  const basis = address.choice('basis', BASES) ?? 'PERIOD';
  const fromAge = address.number('age');
  const ageGroups = basis === 'PERIOD' && address.text('abridged') ? 'ABRIDGED' : selection.range.ageGroups;
  const needsForecast = year + (basis === 'COHORT' ? lastAge - (fromAge ?? firstAge) : 0) > lastYear;

  const asked = { ...seriesOf(selection), ageGroups, year, basis, fromAge } as const;
  const until = Math.max(year, lastYear + 1);
  const past = useQuery(ObservedLifeTableDocument, needsForecast ? undefined : { ...asked, poolYears });
  const future = useQuery(
    ForecastLifeTableDocument,
    needsForecast ? { ...asked, ...selection.model, until, forecastOptions } : undefined,
  );
  const [observed, projected] = [past.data?.population?.series, future.data?.population?.series];
  const table = observed?.lifeTable ?? projected?.model.forecast.lifeTable;
  const warnings = [
    table?.warnings,
    exceptKinds((observed ?? projected?.model.forecast)?.warnings, table?.warnings),
  ];
  const title = `${BASES[basis]} life table, ${year}: ${nameOf(population)}`;
  const frame = {
    answers: [past, future],
    populations: [population],
    methods: needsForecast ? [method] : [],
    poolYears: needsForecast ? undefined : poolYears,
  };
  const curveFrame = {
    ...frame,
    subject: `${nameOf(population)}, ${BASES[basis].toLowerCase()} table of ${year}`,
    sharedWarnings: warnings,
  };
  const fileName = `${population.id.replace(/\W+/g, '-')}-${basis}-${year}.csv`.toLowerCase();
  const origin = needsForecast
    ? `with rates after ${lastYear} forecast by ${method.name}`
    : `from observed rates${poolYears && poolYears > 1 ? `, pooled over ${poolYears} years` : ''}`;

  return (
    <Layout
      controls={
        <>
          <PopulationControls />
          <Group legend="Table">
            <div className="pair">
              <NumberField label="Year" name="year" fallback={year} {...YEARS} />
              <NumberField label="From age" name="age" fallback={firstAge} {...AGES} />
            </div>
            <Toggle label="Basis" name="basis" labels={BASES} value={basis} />
            {basis === 'PERIOD' && <Switch label="Five-year age groups" name="abridged" />}
            {!needsForecast && <p className="hint">A year after {lastYear} gives a forecast table.</p>}
          </Group>
          {needsForecast && <MethodControls />}
          <RangeControls canPoolYears={!needsForecast} />
        </>
      }
    >
      <Figure
        {...frame}
        wide
        name="table"
        title={title}
        subtitle={`100,000 people ${basis === 'COHORT' ? `aged ${fromAge ?? firstAge} in ${year}, followed through their lives` : 'who live through the death rates of one year'}, ${origin}.`}
        warnings={warnings}
      >
        {table && (
          <>
            <div className="headline">
              <dl>
                {table.rows
                  .filter(({ age }, i) => i === 0 || age === PENSION_AGE)
                  .map(({ age, ex }, i) => (
                    <Headline
                      key={age}
                      label={`Life expectancy at ${age || 'birth'}`}
                      value={fixed(2)(ex)}
                      unit="years"
                      accent={i === 0}
                    />
                  ))}
              </dl>
              <button onClick={() => save(fileName, new Blob([table.csv], { type: 'text/csv' }))}>
                Download CSV
              </button>
            </div>
            <DownloadableTable csv={() => table.csv} label="Life table" columns={COLUMNS} rows={table.rows} />
          </>
        )}
      </Figure>
      {table && (
        <>
          <Figure
            {...curveFrame}
            name="survivors"
            title="Survivors"
            subtitle="How many of the 100,000 reach each age."
          >
            <Survivors rows={table.rows} />
          </Figure>
          <Figure
            {...curveFrame}
            name="deaths"
            title="Ages at death"
            subtitle={`Another ${whole(table.rows.at(-1)!.dx)} die at ${table.rows.at(-1)!.age} or older.`}
          >
            <Deaths rows={table.rows} />
          </Figure>
        </>
      )}
    </Layout>
  );
}
