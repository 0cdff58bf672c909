import type { ReactNode } from 'react';
import { AgeCurvesDocument } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { ageAxis, type AgeSpan, byAge, groupsAt } from '../charts/ages.js';
import { BACKGROUND_LINE, sequential } from '../charts/colors.js';
import { RATE, YEAR } from '../charts/format.js';
import { LineChart } from '../charts/line-chart.js';
import type { Line } from '../charts/lines.js';
import { useHistory } from '../controls/history.js';
import { Figure } from '../parts/figure.js';
import { nameOf } from '../state/catalog.js';
import { seriesOf, untilOf, useSelection } from '../state/selection.js';

interface Rates {
  ages: AgeSpan[];
  years: number[];
  values: (number | null)[][];
}

const curvesOf = ({ ages, years, values }: Rates, kind: string, colorOf: (year: number) => string): Line[] =>
  years.map((year, t) => ({
    name: String(year),
    columns: { Kind: kind },
    style: 'thin',
    color: colorOf(year),
    points: byAge(ages, values[t]),
  }));

/** The forecast's age curves, drawn over those of the past. */
export function ForecastAges(): ReactNode {
  const selection = useSelection();
  const { population, method, model, forecastOptions } = selection;
  const until = untilOf(selection);
  const answer = useQuery(AgeCurvesDocument, { ...seriesOf(selection), ...model, until, forecastOptions });
  const series = answer.data?.population?.series;
  const years = series?.rates.years.map((year) => ({ x: year, y: 0 })) ?? [];
  const history = useHistory([years]);
  const firstDrawn = history.shown(years)[0]?.x;

  function draw({ ages, rates, model: { forecast } }: NonNullable<typeof series>) {
    const ramp = sequential({ ...YEAR, label: 'Year forecast' }, [forecast.rates.years[0], until]);
    const forecastAges = groupsAt(forecast.rates.ages, ages);
    const lines = [
      ...curvesOf({ ...rates, ages }, 'observed', () => BACKGROUND_LINE).filter(
        ({ name }) => Number(name) >= firstDrawn,
      ),
      ...curvesOf({ ...forecast.rates, ages: forecastAges }, 'forecast', ramp.color),
    ];
    const past = { label: `Observed, ${firstDrawn}–${rates.years.at(-1)}`, color: BACKGROUND_LINE };
    return (
      <LineChart tall lines={lines} x={ageAxis(ages, forecastAges)} y={RATE} ramp={ramp} notes={[past]} />
    );
  }
  return (
    <Figure
      wide
      name="age-curves"
      title={`Death rates by age, past and forecast: ${nameOf(population)}`}
      subtitle="One line for each year. A sound forecast keeps the shape of the past curves."
      answers={[answer]}
      populations={[population]}
      methods={[method]}
      tools={history.toggle}
      warnings={[series?.model.forecast.warnings]}
    >
      {series && draw(series)}
    </Figure>
  );
}
