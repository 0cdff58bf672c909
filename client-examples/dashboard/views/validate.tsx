import type { ReactNode } from 'react';
import { ValidationDocument, type ValidationSubscription } from '../api/generated.js';
import { useRun } from '../api/use-run.js';
import { aboutZero, diverging, sequential } from '../charts/colors.js';
import { fixed, type Format, orDash, percent, signed, whole, YEAR } from '../charts/format.js';
import { Grid, type GridCell } from '../charts/grid.js';
import { clamp } from '../charts/heat-map.js';
import { LineChart } from '../charts/line-chart.js';
import { ChoiceField, Group } from '../controls/fields.js';
import { NumberField } from '../controls/typed.js';
import { MODERN_ERA } from '../controls/history.js';
import { IndicatorControls, RangeControls, YEARS } from '../controls/series.js';
import { pinnedSeveral, SeveralControls, useSeveral } from '../controls/several.js';
import { Figure } from '../parts/figure.js';
import { Layout } from '../parts/layout.js';
import { Progress } from '../parts/progress.js';
import { type Column, DownloadableTable } from '../parts/table.js';
import { toCsv } from '../share/csv.js';
import { type Population, sharedName, shortNames } from '../state/catalog.js';
import { indicatorOf, type Selection, spanOf, useSelection } from '../state/selection.js';

type Update = ValidationSubscription['validation'];
type Score = Update['validation']['scores'][number] & { name: string };

const USUAL_METHODS = ['LEE_MILLER', 'LEE_CARTER', 'RANDOM_WALK'];
const USUAL = { baseLength: 20, horizon: 10, level: 80, mostJumpOffs: 30 };
const UNEQUAL_YEARS = {
  message: 'Where fits failed, methods are scored on different years, and cannot be fairly compared.',
};
const SHORTEST_BASE = 3;
const MOST_BOLD_LINES = 12;
const JUMP_OFF = { ...YEAR, label: 'Jump-off year' };
const HORIZON = { ...YEAR, label: 'Years ahead' };

/** After a lost connection the server sends every cell again. */
function gather({ validation: update }: ValidationSubscription, earlier?: Update): Update {
  const all = [...(earlier?.run.id === update.run.id ? earlier.cells : []), ...update.cells];
  const cells = new Map(all.map((cell) => [`${cell.model} ${cell.jumpOff} ${cell.population.id}`, cell]));
  return { ...update, cells: [...cells.values()].sort((a, b) => a.jumpOff - b.jumpOff) };
}

/** The years in each fit and ahead of it. The usual ones are shortened where the populations share too few. */
function lengthsOf(selection: Selection, populations: Population[]) {
  const spans = populations.map((each) => spanOf(selection, [each]));
  const years =
    Math.min(...spans.map(({ lastYear }) => lastYear)) -
    Math.max(...spans.map(({ firstYear }) => firstYear)) +
    1;
  const askedHorizon = selection.address.number('horizon');
  const longestBase = Math.min(Math.floor((2 * years) / 3), years - (askedHorizon ?? 1));
  const baseLength = selection.address.number('base') ?? clamp(longestBase, SHORTEST_BASE, USUAL.baseLength);
  // Half of a short remainder leaves room for several jump-offs.
  const left = years - baseLength;
  const horizon = askedHorizon ?? (left >= USUAL.horizon ? USUAL.horizon : Math.max(1, Math.ceil(left / 2)));
  return { baseLength, horizon };
}

const scoreColumns = (format: Format, level: number): Column<Score>[] => [
  { heading: 'Method', text: true, cell: ({ name }) => name },
  { heading: 'Mean absolute error', cell: (score) => <b>{orDash(format, score.meanAbsoluteError)}</b> },
  { heading: 'Bias', hint: 'mean error', cell: (score) => orDash(signed(format), score.meanError) },
  { heading: 'Root mean squared error', cell: (score) => orDash(format, score.rootMeanSquaredError) },
  { heading: 'Coverage', hint: `${level}% is ideal`, cell: (score) => orDash(percent(0), score.coverage) },
  {
    heading: 'Interval score',
    hint: 'lower is better',
    cell: (score) => orDash(format, score.intervalScore),
  },
  {
    heading: 'Error of log rates',
    hint: 'all ages',
    cell: (score) => orDash(fixed(3), score.logRateMeanAbsoluteError),
  },
  {
    heading: 'Points',
    cell: ({ count, failedCells }) => whole(count) + (failedCells ? ` (${failedCells} failed fits)` : ''),
  },
];

export function ValidateView(): ReactNode {
  const selection = useSelection();
  const { address } = selection;
  const several = useSeveral([selection.population.id], [selection.method.method, ...USUAL_METHODS]);
  const { populations, methods } = several;
  const indicator = indicatorOf(selection, populations);
  const { format } = indicator.axis;
  const { baseLength, horizon } = lengthsOf(selection, populations);
  const level = address.number('level') ?? USUAL.level;
  const lastJumpOff = (of: Population) => spanOf(selection, [of]).lastYear - horizon;
  const latest = Math.max(...populations.map(lastJumpOff));
  // All rows start together, and in the modern era where there is room: some methods need its years.
  const firstYear = Math.max(...populations.map((each) => spanOf(selection, [each]).firstYear));
  const isModern =
    selection.range.from === undefined &&
    MODERN_ERA + baseLength <= Math.min(...populations.map(lastJumpOff));
  const earliest =
    address.number('firstJumpOff') ?? Math.max(firstYear, isModern ? MODERN_ERA : 0) + baseLength - 1;
  const step = Math.max(1, address.number('step') ?? Math.ceil((latest - earliest + 1) / USUAL.mostJumpOffs));

  const input = {
    populations: populations.map(({ id }) => id),
    models: methods.map(({ method }) => ({ method })),
    series: selection.range,
    indicator: indicator.input,
    baseLength,
    horizon,
    // Left out where there is no room, so that the server says what to shorten.
    firstJumpOff: earliest <= latest ? earliest : address.number('firstJumpOff'),
    step,
    level,
  };
  const live = useRun(ValidationDocument, { input }, gather);

  const names = shortNames(populations);
  const rows = populations.flatMap((population, p) =>
    methods.map(({ method, name }) => {
      const isOurs = (each: { model: string | null; population: { id: string } | null }) =>
        each.model === method && each.population?.id === population.id;
      return {
        key: `${population.id}:${method}`,
        name: populations.length > 1 ? `${names[p]}, ${name}` : name,
        population,
        cells: live.data?.cells.filter(isOurs) ?? [],
        score: live.data?.validation.scores.find(isOurs),
      };
    }),
  );
  const gridCells = rows.flatMap(({ population, cells }, row): GridCell[] => {
    const length =
      live.run?.state === 'DONE' ? 0 : Math.floor((lastJumpOff(population) - earliest) / step) + 1;
    const awaited = Array.from({ length }, (_, i) => earliest + i * step).filter(
      (x) => !cells.some(({ jumpOff }) => jumpOff === x),
    );
    const arrived = cells.map(({ jumpOff, firstYear, points, failure }) => ({
      row,
      x: jumpOff,
      value: points.length > 0 ? points.reduce((sum, { error }) => sum + error, 0) / points.length : null,
      note: failure ?? `Fitted to ${firstYear}–${jumpOff}`,
    }));
    return [...awaited.map((x) => ({ row, x })), ...arrived];
  });
  const errorAxis = {
    label: ['Forecast minus observed', indicator.axis.unit].filter(Boolean).join(', in '),
    format: signed(format),
    tick: indicator.axis.tick,
  };
  const scores = rows
    .flatMap(({ name, score }) => (score ? [{ ...score, name }] : []))
    .sort((a, b) => (a.meanAbsoluteError ?? Infinity) - (b.meanAbsoluteError ?? Infinity));
  const shown = rows.find(({ key }) => key === address.text('errorsOf')) ?? rows[0];
  const ramp = sequential(JUMP_OFF, [earliest, Math.max(earliest, latest)]);
  const pinned = {
    ...pinnedSeveral(several),
    firstJumpOff: input.firstJumpOff?.toString(),
    to: String(spanOf(selection, populations).lastYear),
    base: String(baseLength),
    horizon: String(horizon),
    step: String(step),
  };
  const frame = { answers: [live], populations, methods, pinned, wide: true };

  return (
    <Layout
      controls={
        <>
          <Group legend="Validate">
            <SeveralControls {...several} />
            <div className="pair">
              <NumberField
                label="Years in each fit"
                name="base"
                fallback={baseLength}
                min={SHORTEST_BASE}
                max={999}
              />
              <NumberField label="Years ahead" name="horizon" fallback={horizon} min={1} max={999} />
              <NumberField label="First jump-off" name="firstJumpOff" fallback={earliest} {...YEARS} />
              <NumberField label="Years between fits" name="step" fallback={step} min={1} max={999} />
              <NumberField label="Interval, %" name="level" fallback={level} min={50} max={99.9} step={0.1} />
            </div>
          </Group>
          <IndicatorControls indicator={indicator} />
          <RangeControls populations={populations} />
        </>
      }
    >
      <Figure
        {...frame}
        name="grid"
        title={['How past forecasts would have done', sharedName(populations)].filter(Boolean).join(': ')}
        subtitle={`${indicator.title}. Each cell fits ${baseLength} years up to its jump-off year and forecasts the next ${horizon}. Blue forecasts were too low, and orange too high.`}
        tools={<Progress live={live} unit="forecasts" />}
        warnings={rows.map(({ name, cells }) =>
          cells.flatMap(({ failure }) => (failure ? { message: `${name}: ${failure}` } : [])),
        )}
      >
        {live.data && gridCells.length > 0 && (
          <Grid
            rows={rows.map(({ name }) => name)}
            cells={gridCells}
            spacing={step}
            x={JUMP_OFF}
            ramp={diverging(
              { label: 'Mean error', format: signed(format) },
              aboutZero(gridCells.map(({ value }) => value ?? null)),
            )}
          />
        )}
      </Figure>
      {!live.error && (
        <>
          <Figure
            {...frame}
            name="scores"
            subject={sharedName(populations)}
            title="Scores"
            warnings={[scores.some(({ failedCells }) => failedCells > 0) ? [UNEQUAL_YEARS] : []]}
            subtitle={`Over ${live.run?.state === 'DONE' ? 'all jump-off years and horizons' : 'the forecasts so far'}, best first. Coverage is the share of outcomes inside the interval.`}
          >
            {scores.length > 0 && (
              <DownloadableTable
                csv={() =>
                  toCsv(
                    scores.map(({ name, population, ...score }) => ({
                      name,
                      population: population?.id,
                      ...score,
                    })),
                  )
                }
                label="Scores"
                columns={scoreColumns(format, level)}
                rows={scores}
              />
            )}
          </Figure>
          <Figure
            {...frame}
            name="errors"
            subject={sharedName(populations)}
            title={`Error by horizon: ${shown.name}`}
            subtitle="One line for each jump-off year."
            tools={
              rows.length > 1 && (
                <ChoiceField
                  label="Errors of"
                  name="errorsOf"
                  labels={Object.fromEntries(rows.map(({ key, name }) => [key, name]))}
                  value={shown.key}
                />
              )
            }
          >
            {shown.cells.length > 0 && (
              <LineChart
                lines={shown.cells.map(({ jumpOff, points }) => ({
                  name: `From ${jumpOff}`,
                  color: ramp.color(jumpOff),
                  style: shown.cells.length > MOST_BOLD_LINES ? 'thin' : undefined,
                  points: points.map((point) => ({ x: point.horizon, y: point.error })),
                }))}
                x={HORIZON}
                y={errorAxis}
                ramp={ramp}
                baseline={0}
              />
            )}
          </Figure>
        </>
      )}
    </Layout>
  );
}
