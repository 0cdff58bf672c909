// The Compare view's lines, from one comparison of the past and one for each method.
import { type ModelOptions, ShockYearsDocument } from '../api/generated.js';
import { type Row, useComparison, yearsFrom } from '../api/use-comparison.js';
import { type Answer, useQuery } from '../api/use-query.js';
import { combineRuns, type LiveRun } from '../api/use-run.js';
import { byYear, lastKnown, type Point } from '../charts/lines.js';
import type { Several } from '../controls/several.js';
import { aboutEach, namingError, type Warning } from '../parts/notices.js';
import { type MethodInfo, type Population, shortNames } from '../state/catalog.js';
import { assumptions } from '../state/options.js';
import { indicatorOf, type Selection, spanOf, untilOf, useSelection } from '../state/selection.js';

export interface Past {
  name: string;
  points: Point[];
}

/** The `p`th population forecast by the `m`th method. */
export interface Future {
  p: number;
  m: number;
  name: string;
  points: Row['points'];
  latest?: Point;
}

interface Compared {
  pasts: Past[];
  futures: Future[];
  answers: Answer[];
  progress: LiveRun;
  warnings: Warning[];
}

export function groupOptions(
  { address }: Selection,
  populations: Population[],
  method: MethodInfo,
): ModelOptions | undefined {
  const isGrouped = populations.length > 1 && address.text('together') && method.options.includes('group');
  return isGrouped ? { group: populations.map(({ id }) => id) } : undefined;
}

const noticesOf = (row?: Row): Warning[] =>
  row?.failure ? [{ message: `It could not be computed. ${row.failure}` }] : (row?.warnings ?? []);

export function useCompared({ populations, methods }: Several): Compared {
  const selection = useSelection();
  const { firstYear, lastYear } = spanOf(selection, populations);
  const until = untilOf(selection, populations);
  const earliestEnd = Math.min(...populations.map((each) => spanOf(selection, [each]).lastYear));
  const { past, futures: runs } = useComparison({
    input: {
      populations: populations.map(({ id }) => id),
      series: selection.range,
      indicator: indicatorOf(selection, populations).input,
    },
    observedYears: yearsFrom(Math.min(firstYear, lastYear), lastYear),
    models: methods.map((method) => ({
      method: method.method,
      options: groupOptions(selection, populations, method),
      forecast: assumptions(selection.address, method),
    })),
    forecastYears: yearsFrom(Math.min(earliestEnd + 1, until), until),
  });

  const names = shortNames(populations);
  const subjects: { name: string; warnings: Warning[] }[] = [];
  const pasts = populations.map(({ id }, p) => {
    const row = past.data?.byId.get(id);
    subjects.push({ name: names[p], warnings: noticesOf(row) });
    return { name: names[p], points: byYear(row?.points) };
  });
  const futures = populations.flatMap(({ id }, p) =>
    methods.map((method, m) => {
      const row = runs[m].data?.byId.get(id);
      const name =
        populations.length === 1
          ? method.name
          : methods.length === 1
            ? names[p]
            : `${names[p]}, ${method.name}`;
      const isNew = ({ message }: Warning) => !subjects[p].warnings.some((each) => each.message === message);
      subjects.push({ name, warnings: noticesOf(row).filter(isNew) });
      const points = row?.points.filter(({ isForecast, value }) => isForecast && value !== null) ?? [];
      return { p, m, name, points, latest: lastKnown(pasts[p].points) };
    }),
  );
  return {
    pasts,
    futures,
    answers: [...runs.map((run, m) => namingError(methods[m].name, run)), past],
    progress: combineRuns(runs),
    warnings: aboutEach(subjects),
  };
}

/** Each population's shock years. They only decorate the lines, so an error here is not shown. */
export function useShockYears(ids: string[]): { loading: boolean; of(id: string): number[] | undefined } {
  const { data, loading } = useQuery(ShockYearsDocument, { ids, ...useSelection().range });
  return {
    loading,
    of: (id) => data?.findPopulations.nodes.find((each) => each.id === id)?.series.shockYears,
  };
}
