import type { ReactNode } from 'react';
import { ExcessDeathsDocument, type ExcessDeathsQuery } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { BarChart } from '../charts/bar-chart.js';
import { seriesColor } from '../charts/colors.js';
import { type Axis, compact, percent, signed, whole } from '../charts/format.js';
import { Toggle } from '../controls/fields.js';
import { YEARS } from '../controls/series.js';
import { NumberField } from '../controls/typed.js';
import { Figure } from '../parts/figure.js';
import { type Column, DownloadableTable } from '../parts/table.js';
import { toCsv } from '../share/csv.js';
import { nameOf } from '../state/catalog.js';
import { pinnedDefaults, seriesOf, type Span, spanOf, useSelection } from '../state/selection.js';

type Row = NonNullable<
  ExcessDeathsQuery['population']
>['series']['model']['forecast']['excessDeaths'][number];

const BEFORE_COVID = 2019;
const USUAL_YEARS_SHOWN = 5;
const UNITS = { deaths: 'Deaths', percent: 'Percent of expected' };
const AXES: Record<keyof typeof UNITS, Axis> = {
  deaths: { label: 'Excess deaths', format: signed(whole), tick: compact },
  percent: { label: 'Share of the expected deaths', format: signed(percent(1)), tick: percent() },
};

const COLUMNS: Column<Row>[] = [
  { heading: 'Year', text: true, cell: ({ year }) => year },
  { heading: 'Observed', cell: ({ observed }) => whole(observed) },
  { heading: 'Expected', cell: ({ expected }) => whole(expected) },
  { heading: 'Excess', cell: ({ excess }) => <b>{signed(whole)(excess)}</b> },
  { heading: '95% interval', cell: ({ lower, upper }) => [lower, upper].map(signed(whole)).join(' to ') },
  { heading: 'P-score', hint: 'excess ÷ expected', cell: (row) => signed(percent(1))(row.percent / 100) },
];

const usualBaseline = ({ firstYear, lastYear }: Span) =>
  lastYear > BEFORE_COVID && firstYear < BEFORE_COVID - USUAL_YEARS_SHOWN
    ? BEFORE_COVID
    : lastYear - USUAL_YEARS_SHOWN;

const recordOf = (row: Row) => ({
  Year: row.year,
  Observed: row.observed,
  Expected: row.expected,
  Excess: row.excess,
  '95% interval, lower': row.lower,
  '95% interval, upper': row.upper,
  'Excess in percent of expected': row.percent,
});

/** The deaths since a baseline year, against those that a forecast from that year expected. */
export function ExcessDeaths(): ReactNode {
  const selection = useSelection();
  const { address, population, method, forecastOptions } = selection;
  const span = spanOf(selection);
  const baseline = address.number('baseline') ?? usualBaseline(span);
  const unit = address.choice('unit', UNITS) ?? 'deaths';
  const obstacle = !population.hasExposures
    ? 'Only rates were imported for this population, so there are no deaths to count.'
    : baseline >= span.lastYear &&
      `The baseline must end before ${span.lastYear}, the last year of the data.`;
  const answer = useQuery(
    ExcessDeathsDocument,
    obstacle
      ? undefined
      : { ...seriesOf(selection), to: baseline, ...selection.model, until: span.lastYear, forecastOptions },
  );
  const model = answer.data?.population?.series.model;
  const rows = model?.forecast.excessDeaths ?? [];
  const values = rows.map(({ excess, lower, upper, expected }) => {
    const divisor = unit === 'percent' ? expected : 1;
    return { y: excess / divisor, low: lower / divisor, high: upper / divisor };
  });
  const fitted = model ? `${model.firstYear}–${baseline}` : `the years to ${baseline}`;
  const frame = {
    wide: true,
    subtitle: `Deaths observed, minus those expected by ${method.name} fitted to ${fitted}. Where the interval holds zero, the excess may be chance.`,
    answers: [answer],
    populations: [population],
    methods: [method],
    pinned: { ...pinnedDefaults(selection), baseline: String(baseline) },
    sharedWarnings: [model?.forecast.warnings],
  };
  return (
    <>
      <Figure
        {...frame}
        name="excess"
        title={`Excess deaths: ${nameOf(population)}`}
        warnings={frame.sharedWarnings}
        tools={
          population.hasExposures && (
            <>
              <NumberField label="Baseline ends in" name="baseline" fallback={baseline} {...YEARS} />
              <Toggle label="Unit" name="unit" labels={UNITS} value={unit} />
            </>
          )
        }
      >
        {obstacle ? (
          <p className="empty">{obstacle}</p>
        ) : (
          model &&
          (rows.length === 0 ? (
            <p className="empty">No year after {baseline} has deaths at all these ages.</p>
          ) : (
            <BarChart
              categories={rows.map(({ year }) => String(year))}
              categoryLabel="Year"
              series={[{ name: 'Excess deaths', color: seriesColor(1), values }]}
              y={AXES[unit]}
              intervalName="95% interval"
              records={() => rows.map(recordOf)}
            />
          ))
        )}
      </Figure>
      {rows.length > 0 && (
        <Figure
          {...frame}
          name="excess-table"
          title="Observed and expected deaths"
          subject={nameOf(population)}
        >
          <DownloadableTable
            label="Excess deaths"
            columns={COLUMNS}
            rows={rows}
            csv={() => toCsv(rows.map(recordOf))}
          />
        </Figure>
      )}
    </>
  );
}
