// A coherent forecast depends on the group that it is fitted with. This shows by how much.
import type { ReactNode } from 'react';
import {
  type CreditFragment,
  ForecastDocument,
  MembersDocument,
  ObservedDocument,
  type PopulationFilter,
  RegionDocument,
} from '../api/generated.js';
import { type Answer, useQueries, useQuery } from '../api/use-query.js';
import { INK, seriesColor } from '../charts/colors.js';
import { YEAR } from '../charts/format.js';
import { LineChart, yearShading } from '../charts/line-chart.js';
import { type Band, byYear, joinedTo, type Line } from '../charts/lines.js';
import { useHistory } from '../controls/history.js';
import { Figure } from '../parts/figure.js';
import { Link } from '../parts/layout.js';
import { aboutEach, namingError } from '../parts/notices.js';
import { type MethodInfo, nameOf, suits, useCatalog } from '../state/catalog.js';
import { CONTINENTS } from '../state/continents.js';
import { NO_OPTIONS } from '../state/options.js';
import { indicatorOf, seriesOf, untilOf, useSelection } from '../state/selection.js';

interface Group {
  name: string;
  members: (CreditFragment & { id: string })[];
}

/** The first that the data allow stands in for a method that takes no group. */
const USUAL_COHERENT_METHODS = ['LI_LEE', 'PRODUCT_RATIO', 'ENSEMBLE'];

/** The groups that the population belongs to on this server, each set of members once. */
function useGroups(method: MethodInfo): { groups: Group[]; answers: Answer[] } {
  const { population, model } = useSelection();
  const { id, country, sex } = population;
  const regionAnswer = useQuery(RegionDocument, { country: country.code });
  const region = regionAnswer.data?.country?.region;
  const chosen = model.options?.group;
  const peers = { sexes: [sex], strata: false };
  const candidates: { name: string; where: PopulationFilter }[] = [
    ...(chosen ? [{ name: 'Your group', where: { ids: [id, ...chosen] } }] : []),
    { name: 'Both sexes', where: { countries: [country.code], sexes: ['FEMALE', 'MALE'], strata: false } },
    ...(population.stratum
      ? [{ name: 'All its groups', where: { countries: [country.code], sexes: [sex] } }]
      : []),
    ...(region ? [region, ...CONTINENTS] : []).map((name) => ({
      name,
      where: { ...peers, regions: [name] },
    })),
    { name: 'All countries', where: peers },
  ];
  const answers = useQueries(
    MembersDocument,
    candidates.map(({ where }) => regionAnswer.data && { where }),
  );
  const groups = new Map<string, Group>();
  answers.forEach(({ data }, i) => {
    const { nodes = [], totalCount } = data?.findPopulations ?? {};
    // A country's own total would count the people of its groups twice.
    const members = nodes
      .filter((each) => suits(method, [each]))
      .filter((each) => !population.stratum || each.id !== `${country.code}:${sex}`);
    const key = members.map((each) => each.id).join();
    const isUsable =
      nodes.length === totalCount && members.length > 1 && members.some((each) => each.id === id);
    if (isUsable && !groups.has(key))
      groups.set(key, { name: `${candidates[i].name} (${members.length})`, members });
  });
  return { groups: [...groups.values()], answers: [regionAnswer, ...answers] };
}

function rangeOf(lines: Line[]): Band {
  const values = new Map<number, number[]>();
  for (const { x, y } of lines.flatMap(({ points }) => points))
    if (y !== null) values.set(x, [...(values.get(x) ?? []), y]);
  const points = [...values]
    .sort(([a], [b]) => a - b)
    .map(([x, ys]) => ({ x, low: Math.min(...ys), high: Math.max(...ys) }));
  return { name: 'Range across groups', opacity: 0.1, points: lines.length > 1 ? points : [] };
}

export function ForecastGroups(): ReactNode {
  const selection = useSelection();
  const { methods } = useCatalog();
  const { population } = selection;
  const isCoherent = selection.method.options.includes('group');
  const usualMethod = USUAL_COHERENT_METHODS.flatMap((name) =>
    methods.filter((each) => each.method === name && suits(each, [population])),
  )[0];
  const method = isCoherent ? selection.method : usualMethod;
  const indicator = indicatorOf(selection);
  const until = untilOf(selection);
  const asked = { ...seriesOf(selection), indicator: indicator.input };
  const { groups, answers } = useGroups(method);
  const hasGroups = answers.every(({ loading }) => !loading);
  const past = useQuery(ObservedDocument, asked);
  const futures = useQueries(
    ForecastDocument,
    (hasGroups ? groups : []).map(({ members }) => ({
      ...asked,
      until,
      method: method.method,
      options: { ...(isCoherent && selection.model.options), group: members.map(({ id }) => id) },
      forecastOptions: isCoherent ? selection.forecastOptions : undefined,
    })),
  );

  const series = past.data?.population?.series;
  const observed = byYear(series?.indicator);
  const history = useHistory([observed]);
  const forecasts = futures.map(({ data }) => data?.population?.series.model.forecast);
  const lines = forecasts.flatMap((forecast, i) =>
    forecast
      ? { name: groups[i].name, color: seriesColor(i), ...joinedTo(observed, byYear(forecast.indicator)) }
      : [],
  );
  const range = rangeOf(lines);
  const final = range.points.at(-1);
  const { format, unit = '' } = indicator.axis;
  const spread = final
    ? ` In ${final.x} they range from ${format(final.low!)} to ${`${format(final.high!)} ${unit}`.trim()}.`
    : '';
  return (
    <Figure
      wide
      name="groups"
      title={`${indicator.title}, by the group fitted: ${nameOf(population)}`}
      subtitle={`Forecasts by ${method.name}, with the number of populations in each group.${spread}`}
      answers={[...futures.map((each, i) => namingError(groups[i].name, each)), past, ...answers]}
      populations={[population, ...groups.flatMap(({ members }) => members)]}
      methods={[method]}
      warnings={[
        aboutEach(forecasts.map((forecast, i) => ({ name: groups[i].name, warnings: forecast?.warnings }))),
      ]}
      tools={history.toggle}
      footnote={
        <p className="footnote">
          {!isCoherent &&
            `${selection.method.name} fits one population alone, so this chart uses ${method.name}. `}
          {method !== usualMethod && (
            <>
              Methods differ in how closely they follow the group.{' '}
              <Link to={{ ...NO_OPTIONS, method: usualMethod.method }}>Try {usualMethod.name}</Link>.
            </>
          )}
        </p>
      }
    >
      {hasGroups && groups.length === 0 ? (
        <p className="empty">
          This server has no group that this population belongs to. Choose one in the options of a coherent
          method.
        </p>
      ) : (
        series && (
          <LineChart
            tall
            labelled
            lines={[
              {
                name: 'Observed',
                color: INK,
                points: history.shown(observed),
                bands: [range],
                unlabelled: true,
              },
              ...lines,
            ]}
            reach={until}
            x={{ ...YEAR, label: indicator.yearLabel }}
            y={indicator.axis}
            shaded={yearShading(series.shockYears, selection.range)}
          />
        )
      )}
    </Figure>
  );
}
