// The two parts of the product-ratio method (Hyndman, Booth and Yasmeen 2013), from its members' rates:
// the product p(x) is their geometric mean, and a member's ratio is r(x) = m(x) / p(x).
import type { ReactNode } from 'react';
import { GroupRatesDocument } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { ageAxis, type AgeSpan, byAge, groupsAt } from '../charts/ages.js';
import { sequential } from '../charts/colors.js';
import { type Axis, fixed, RATE, significant, YEAR } from '../charts/format.js';
import { LineChart } from '../charts/line-chart.js';
import type { Line } from '../charts/lines.js';
import { Figure, type FigureProps } from '../parts/figure.js';
import { nameOf } from '../state/catalog.js';
import { untilOf, useSelection } from '../state/selection.js';

interface Props {
  model: { firstYear: number; lastYear: number; settings: { name: string; value: string }[] };
  ages: AgeSpan[];
  frame: Omit<FigureProps, 'name' | 'title'>;
}

type Rates = (number | null)[][];

const RATIO: Axis = {
  label: 'Ratio to the product (log scale)',
  format: fixed(3),
  tick: significant,
  log: true,
};
const MOST_CURVES = 20;
const FORECAST_DASH = '5 3';

/** Evenly spaced years from `last` back to no earlier than `first`, in ascending order. */
const yearsBack = (first: number, last: number, step: number) =>
  Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => last - i * step).reverse();

function geometricMean(values: (number | null)[]): number | null {
  if (values.some((value) => !value)) return null;
  return Math.exp(values.reduce((sum: number, value) => sum + Math.log(value!), 0) / values.length);
}

export function ProductAndRatio({ model: { firstYear, lastYear, settings }, ages, frame }: Props): ReactNode {
  const selection = useSelection();
  const { population, range, model, forecastOptions } = selection;
  const until = untilOf(selection);
  // A stratum may hold a comma, so the list is split only before an id.
  const ids = settings
    .find(({ name }) => name === 'group')!
    .value.split(/, (?=[^:,]+:(?:FEMALE|MALE|TOTAL))/);
  const step = Math.max(1, Math.ceil((until - firstYear) / MOST_CURVES));
  const fittedYears = yearsBack(firstYear, lastYear, step);
  const forecastYears = yearsBack(lastYear + 1, until, step);
  const answer = useQuery(GroupRatesDocument, {
    ...range,
    ids,
    count: ids.length,
    method: model.method,
    options: { ...model.options, group: ids },
    until,
    forecastOptions,
    fittedYears,
    forecastYears,
  });
  const members = answer.data?.findPopulations.nodes ?? [];
  const rates = members.map(({ series }): Rates => [
    ...series.model.fitted.values,
    ...series.model.forecast.rates.values,
  ]);
  const own = rates[members.findIndex(({ id }) => id === population.id)];
  const product = own?.map((row, t) => row.map((_, x) => geometricMean(rates.map((each) => each[t][x]))));
  const ratio = product?.map((row, t) => row.map((mean, x) => mean && own[t][x]! / mean));
  const ramp = sequential(YEAR, [fittedYears[0], until]);

  function draw(values: Rates, y: Axis, baseline?: number) {
    const groups = groupsAt(members[0].series.model.fitted.ages, ages);
    const lines = [...fittedYears, ...forecastYears].map((year, t): Line => ({
      name: String(year),
      columns: { Kind: year > lastYear ? 'forecast' : 'fitted' },
      style: 'thin',
      color: ramp.color(year),
      dash: year > lastYear ? FORECAST_DASH : undefined,
      points: byAge(groups, values[t]),
    }));
    const notes = [
      { label: 'Fitted', color: 'var(--muted)' },
      { label: 'Forecast', color: 'var(--muted)', dash: FORECAST_DASH },
    ];
    return (
      <LineChart lines={lines} x={ageAxis(groups)} y={y} ramp={ramp} notes={notes} baseline={baseline} />
    );
  }
  const shared = {
    ...frame,
    answers: [answer],
    populations: members.length > 0 ? members : frame.populations,
  };
  return (
    <>
      <Figure
        {...shared}
        name="product"
        title="The product function"
        subtitle={`The geometric mean of the death rates of the group’s ${ids.length} populations. It carries their common trend.`}
      >
        {product && draw(product, RATE)}
      </Figure>
      <Figure
        {...shared}
        name="ratio"
        title="The ratio function"
        subtitle={`The rates of ${nameOf(population)}, divided by the product. The forecast ratios settle, which keeps the group together.`}
      >
        {ratio && draw(ratio, RATIO, 1)}
      </Figure>
    </>
  );
}
