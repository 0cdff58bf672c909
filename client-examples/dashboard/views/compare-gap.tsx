// How two populations differ: over time, and by age.
import type { ReactNode } from 'react';
import { BarChart } from '../charts/bar-chart.js';
import { INK, seriesColor } from '../charts/colors.js';
import { type Axis, columnOf, fixed, signed, YEAR } from '../charts/format.js';
import { LineChart } from '../charts/line-chart.js';
import { byYear, DASHES, type Line, type Point } from '../charts/lines.js';
import { ChoiceField } from '../controls/fields.js';
import { useHistory } from '../controls/history.js';
import type { Several } from '../controls/several.js';
import { Figure, type FigureProps } from '../parts/figure.js';
import { aboutEach } from '../parts/notices.js';
import { shortNames } from '../state/catalog.js';
import { indicatorOf, untilOf, useSelection } from '../state/selection.js';
import { type Gap, useGaps } from './compare-ages.js';
import type { Future, Past } from './compare-data.js';

interface Props extends Several {
  frame: Omit<FigureProps, 'name' | 'title'>;
}

const CONTRIBUTION: Axis = { label: 'Years of the gap', format: signed(fixed(2)) };

const difference = (a: Point[], b: Point[]): Point[] =>
  a.map(({ x, y }) => {
    const other = b.find((point) => point.x === x)?.y ?? null;
    return { x, y: y === null || other === null ? null : y - other };
  });

export function GapOverTime({
  populations,
  methods,
  frame,
  pasts,
  futures,
}: Props & { pasts: Past[]; futures: Future[] }): ReactNode {
  const indicator = indicatorOf(useSelection(), populations);
  const observed = difference(pasts[0].points, pasts[1].points);
  const history = useHistory([observed]);
  const lines: Line[] = [
    { name: 'Observed', color: INK, points: history.shown(observed), unlabelled: true },
    ...methods.map(({ name }, m) => ({
      name,
      color: seriesColor(m + 2),
      dash: DASHES[m % DASHES.length],
      points: difference(byYear(futures[m].points), byYear(futures[methods.length + m].points)),
    })),
  ];
  const label = ['Difference', indicator.axis.unit].filter(Boolean).join(', ');
  return (
    <Figure
      {...frame}
      name="gap"
      title={`The gap: ${pasts[0].name} minus ${pasts[1].name}`}
      subtitle={`${indicator.title}. Forecast one by one, populations may drift apart or cross. A coherent method keeps them together.`}
    >
      <LineChart
        labelled
        lines={lines}
        x={{ ...YEAR, label: indicator.yearLabel }}
        y={{ ...indicator.axis, label, column: `Difference: ${columnOf(indicator.axis)}`, log: false }}
        baseline={0}
      />
    </Figure>
  );
}

/** Adds the contributions up into ages 0, 1–4, 5–9 and so on. A group starts only where all the gaps have one. */
function inAgeGroups(gaps: Gap[]): { labels: string[]; sums: number[][] } {
  const starts = gaps[0].contributions
    .map(({ age }) => age)
    .filter(
      (age, i) =>
        (i === 0 || age === 1 || age % 5 === 0) &&
        gaps.every((gap) => gap.contributions.some((each) => each.age === age)),
    );
  const endOf = (i: number) => starts[i + 1] ?? Infinity;
  const labelOf = (age: number, i: number) =>
    endOf(i) === Infinity ? `${age}+` : endOf(i) === age + 1 ? String(age) : `${age}–${endOf(i) - 1}`;
  return {
    labels: starts.map(labelOf),
    sums: gaps.map(({ contributions }) =>
      starts.map((start, i) =>
        contributions.reduce(
          (sum, { age, value }) => (age >= start && age < endOf(i) ? sum + value : sum),
          0,
        ),
      ),
    ),
  };
}

export function GapByAge({ populations, methods, frame }: Props): ReactNode {
  const selection = useSelection();
  const { address } = selection;
  const named = (parameter: string, among = populations) =>
    among.find(({ id }) => id === address.text(parameter)) ?? among[0];
  const first = named('gapOf');
  const second = named(
    'gapTo',
    populations.filter((each) => each !== first),
  );
  const method = methods.find((each) => each.method === address.text('gapMethod')) ?? methods[0];
  const { title } = indicatorOf(selection, populations);
  const { year, observed, forecast, answers, warnings } = useGaps([first, second], populations, method);
  const gaps = [
    { when: String(year), color: 'var(--series-5)', gap: observed },
    { when: `${untilOf(selection, populations)}, forecast`, color: seriesColor(0), gap: forecast },
  ].flatMap(({ gap, ...rest }) => (gap ? { gap, ...rest } : []));

  const names = shortNames(populations);
  const labels = Object.fromEntries(populations.map(({ id }, p) => [id, names[p]]));
  const { [first.id]: firstName, ...others } = labels;
  function draw() {
    const { labels: ages, sums } = inAgeGroups(gaps.map(({ gap }) => gap));
    const series = gaps.map(({ when, color, gap }, i) => ({
      name: `${when}: ${CONTRIBUTION.format(gap.difference)} years in all`,
      color,
      values: sums[i].map((y) => ({ y })),
    }));
    const records = () =>
      gaps.flatMap(({ when, gap }) =>
        gap.contributions.map(({ age, width, value }) => ({
          Year: when,
          Age: age,
          'Width of age group': width,
          [CONTRIBUTION.label]: value,
        })),
      );
    return (
      <BarChart categories={ages} categoryLabel="Age" series={series} y={CONTRIBUTION} records={records} />
    );
  }
  return (
    <Figure
      {...frame}
      name="decomposition"
      title={`Which ages make the gap: ${firstName} minus ${labels[second.id]}`}
      subtitle={`${title}. Above zero, the first has the lower death rates. The bars add up to the gap.`}
      answers={answers}
      methods={[method]}
      sharedWarnings={[
        aboutEach([first, second].map(({ id }, i) => ({ name: labels[id], warnings: warnings[i] }))),
      ]}
      tools={
        (populations.length > 2 || methods.length > 1) && (
          <>
            {populations.length > 2 && (
              <ChoiceField label="Gap of" name="gapOf" labels={labels} value={first.id} />
            )}
            {populations.length > 2 && (
              <ChoiceField label="Minus" name="gapTo" labels={others} value={second.id} />
            )}
            {methods.length > 1 && (
              <ChoiceField
                label="Forecast by"
                name="gapMethod"
                labels={Object.fromEntries(methods.map((each) => [each.method, each.name]))}
                value={method.method}
              />
            )}
          </>
        )
      }
    >
      {gaps.length > 0 && draw()}
    </Figure>
  );
}
