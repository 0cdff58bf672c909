// The Data view's heat maps.
import type { ReactNode } from 'react';
import { RatesDocument, SexRatioDocument } from '../api/generated.js';
import { useQuery } from '../api/use-query.js';
import { aboutZero, ascending, banded, diverging, quantile, sequential } from '../charts/colors.js';
import { type Axis, fixed, percent, RATE, significant } from '../charts/format.js';
import { HeatMap, type Surface } from '../charts/heat-map.js';
import { Toggle } from '../controls/fields.js';
import { Figure, type FigureProps } from '../parts/figure.js';
import { exceptKinds, type Warning } from '../parts/notices.js';
import { nameOf, relativeOf, useCatalog } from '../state/catalog.js';
import { pooledSeriesOf, type Selection, spanOf, useSelection } from '../state/selection.js';

const IMPROVEMENT: Axis = { label: 'Yearly fall in the rate', format: percent(1), tick: percent() };
const SEX_RATIO: Axis = { label: 'Men’s rate ÷ women’s', format: fixed(2), tick: significant, log: true };
const SURFACES = { rates: 'Rates', improvement: 'Improvement' };

/** What the Data view's figures have in common. */
export const dataFrame = ({
  population,
  poolYears,
}: Selection): Pick<FigureProps, 'populations' | 'subject' | 'poolYears'> => ({
  populations: [population],
  subject: nameOf(population),
  poolYears,
});

function improvementOf({ years, values }: Surface): Surface {
  const fall = (before: number | null, after: number | null) => (before && after ? 1 - after / before : null);
  return {
    years: years.slice(1),
    values: values.slice(1).map((row, t) => row.map((rate, x) => fall(values[t][x], rate))),
  };
}

/** `shownAbove` are the warnings under the view's first chart. */
export function RateSurface({ shownAbove }: { shownAbove?: Warning[] }): ReactNode {
  const selection = useSelection();
  const shown = selection.address.choice('surface', SURFACES) ?? 'rates';
  // Changes in raw rates from one year to the next are mostly noise.
  const answer = useQuery(RatesDocument, {
    ...pooledSeriesOf(selection),
    smoothing: shown === 'rates' ? 'NONE' : 'P_SPLINE',
  });
  const series = answer.data?.population?.series;

  function draw({ ages, rates }: NonNullable<typeof series>) {
    if (shown === 'improvement') {
      const surface = improvementOf(rates);
      return (
        <HeatMap
          ages={ages}
          surface={surface}
          ramp={diverging(IMPROVEMENT, aboutZero(surface.values.flat(), 0.93), true)}
        />
      );
    }
    const positive = ascending(rates.values.flat()).filter((rate) => rate > 0);
    // Either way, the legend's middle is a round number.
    const domain: [number, number] = [quantile(positive, 0.02) > 0.005 ? 0.01 : 0.0001, 1];
    return (
      <HeatMap
        ages={ages}
        surface={rates}
        ramp={banded(sequential({ ...RATE, label: 'Death rate' }, domain), 4)}
      />
    );
  }
  return (
    <Figure
      {...dataFrame(selection)}
      name="surface"
      title={shown === 'rates' ? 'Death rates by age and year' : 'Improvement by age and year'}
      subtitle={
        shown === 'rates'
          ? 'Where a band climbs, the same risk comes later in life. A blank cell has no deaths, or no data.'
          : 'From rates smoothed by P-splines. Blue where they fell. A diagonal streak is a generation.'
      }
      answers={[answer]}
      sharedWarnings={[series?.warnings]}
      warnings={[shown === 'rates' ? [] : exceptKinds(series?.warnings, shownAbove)]}
      tools={<Toggle label="Heat map of" name="surface" labels={SURFACES} value={shown} />}
    >
      {series && draw(series)}
    </Figure>
  );
}

export function SexRatio(): ReactNode {
  const selection = useSelection();
  const { populations } = useCatalog();
  const [men, women] = (['MALE', 'FEMALE'] as const).map((sex) =>
    relativeOf(selection.population, sex, populations),
  );
  // Five-year groups reduce the noise, where the ages allow them.
  const { firstAge } = spanOf(selection);
  const canGroup = firstAge % 5 === 0 && selection.population.ages.every(({ width }) => (width ?? 1) === 1);
  const answer = useQuery(
    SexRatioDocument,
    men &&
      women && {
        ...pooledSeriesOf(selection, men),
        women: women.id,
        ageGroups: canGroup ? 'ABRIDGED' : selection.range.ageGroups,
      },
  );
  const series = answer.data?.population?.series;
  if (!men || !women) return null;
  return (
    <Figure
      {...dataFrame(selection)}
      name="sex-ratio"
      subject={[men.country.name, men.stratum].filter(Boolean).join(', ')}
      sharedWarnings={[series?.warnings]}
      title="The sex ratio of death rates"
      subtitle="Orange where men die at a higher rate than women."
      answers={[answer]}
      populations={[men, women]}
    >
      {series && (
        <HeatMap ages={series.ages} surface={series.ratioTo} ramp={diverging(SEX_RATIO, [1 / 4, 4])} />
      )}
    </Figure>
  );
}
