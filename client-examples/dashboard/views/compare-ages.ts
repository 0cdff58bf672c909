// Splits a gap in life expectancy by age. The API's `decomposition` gives the second population the first one's years
// and ages, so its forecast is not the one that Compare draws. This works from each population's own life table.
import { type GapTableFragment, ForecastGapDocument, ObservedGapDocument } from '../api/generated.js';
import { type Answer, useQueries } from '../api/use-query.js';
import { exceptKinds, type Warning } from '../parts/notices.js';
import type { MethodInfo, Population } from '../state/catalog.js';
import { assumptions } from '../state/options.js';
import { indicatorOf, seriesOf, spanOf, untilOf, useSelection } from '../state/selection.js';
import { groupOptions } from './compare-data.js';

export interface Gap {
  difference: number;
  contributions: { age: number; width: number | null; value: number }[];
}

interface Gaps {
  /** The last year that both have observed. */
  year: number;
  observed?: Gap;
  forecast?: Gap;
  answers: Answer[];
  /** One list for each of the pair. */
  warnings: Warning[][];
}

/**
 * As the server does (Andreev, Shkolnikov and Begun 2002): the group from x to x + n gives g(x) − g(x + n), where
 * g(x) = ½·(l₁(x) + l₂(x))·(e₁(x) − e₂(x)). The ages from `lastAge` on form one group.
 */
function decompose([own, other]: (GapTableFragment | undefined)[], lastAge: number): Gap | undefined {
  if (!own || !other) return undefined;
  const edges = own.rows.flatMap(({ age, lx, ex }, i) => {
    const row = (i === 0 || age <= lastAge) && other.rows.find((each) => each.age === age);
    return row ? { age, gap: ((lx / own.rows[0].lx + row.lx / other.rows[0].lx) / 2) * (ex - row.ex) } : [];
  });
  const contributions = edges.map(({ age, gap }, i) => {
    const next = edges.at(i + 1);
    return { age, width: next ? next.age - age : null, value: gap - (next?.gap ?? 0) };
  });
  return edges.length > 0 ? { difference: edges[0].gap, contributions } : undefined;
}

/** `all` are the populations compared, which a coherent method may fit together. */
export function useGaps(pair: Population[], all: Population[], method: MethodInfo): Gaps {
  const selection = useSelection();
  const { age } = indicatorOf(selection, all).input;
  const { lastAge } = spanOf(selection, pair);
  const year = Math.min(...pair.map((each) => spanOf(selection, [each]).lastYear));
  const asked = pair.map((each) => ({ ...seriesOf(selection, each), age }));
  const now = useQueries(
    ObservedGapDocument,
    asked.map((each) => ({ ...each, year })),
  );
  const later = useQueries(
    ForecastGapDocument,
    asked.map((each) => ({
      ...each,
      until: untilOf(selection, all),
      method: method.method,
      options: groupOptions(selection, all, method),
      forecastOptions: assumptions(selection.address, method),
    })),
  );
  const tables = now.map(({ data }) => data?.population?.series.lifeTable);
  const forecasts = later.map(({ data }) => data?.population?.series.model.forecast);
  return {
    year,
    observed: decompose(tables, lastAge),
    forecast: decompose(
      forecasts.map((each) => each?.lifeTable),
      lastAge,
    ),
    answers: [...now, ...later],
    warnings: forecasts.map((forecast, i) => {
      const ofTables = [tables[i], forecast?.lifeTable].flatMap((table) => table?.warnings ?? []);
      return [...(forecast?.warnings ?? []), ...exceptKinds(ofTables, forecast?.warnings)];
    }),
  };
}
