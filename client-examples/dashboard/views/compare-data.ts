// Asks for a comparison's lines: one request for each, so that they appear as they are ready.
import { ForecastDocument, IntervalDocument, ObservedDocument } from '../api/generated.js';
import { type Answer, useQueries } from '../api/use-query.js';
import { byYear, lastKnown, type Point } from '../charts/lines.js';
import type { Several } from '../controls/several.js';
import { about, type Warning } from '../parts/notices.js';
import { shortNames } from '../state/catalog.js';
import { indicatorOf, seriesOf, untilOf, useSelection } from '../state/selection.js';

interface Asked {
  name: string;
  points: Point[];
  answer: Answer;
  warnings: Warning[];
}

/** The `p`th population forecast by the `m`th method. */
export interface Future extends Asked {
  p: number;
  m: number;
  latest?: Point;
  final?: number | null;
  interval: Answer;
  bounds?: { lower: number; upper: number };
}

const blaming = (subject: string, answer: Answer): Answer => ({
  ...answer,
  error: answer.error && { ...answer.error, ...about(subject, [answer.error])[0] },
});

export function useComparison({ populations, methods }: Several): { pasts: Asked[]; futures: Future[] } {
  const selection = useSelection();
  const indicator = indicatorOf(selection, populations).input;
  const until = untilOf(selection, populations);
  const isGrouped = populations.length > 1 && selection.address.text('together');
  const group = populations.map(({ id }) => id);
  const names = shortNames(populations);

  const asked = populations.map((each) => ({ ...seriesOf(selection, each), indicator }));
  const pairs = populations.flatMap((_, p) => methods.map((method, m) => ({ p, m, method })));
  const observations = useQueries(ObservedDocument, asked);
  const forecasts = useQueries(
    ForecastDocument,
    pairs.map(({ p, method: { method, options } }) => ({
      ...asked[p],
      method,
      options: isGrouped && options.includes('group') ? { group } : undefined,
      until,
    })),
  );
  const models = forecasts.map(({ data }) => data?.population?.series.model);
  // Intervals take a simulation each, so they wait until every line is drawn.
  const isDrawn = forecasts.every(({ loading }) => !loading);
  const intervals = useQueries(
    IntervalDocument,
    models.map((model) => (isDrawn && model ? { forecast: model.forecast.id, indicator } : undefined)),
  );

  const pasts = observations.map((answer, p) => {
    const [name, series] = [names[p], answer.data?.population?.series];
    return {
      name,
      points: byYear(series?.indicator),
      answer: blaming(name, answer),
      warnings: about(name, series?.warnings),
    };
  });
  const futures = pairs.map(({ p, m, method }, i) => {
    const parts =
      populations.length === 1 ? [method.name] : [names[p], ...(methods.length > 1 ? [method.name] : [])];
    const [name, model] = [parts.join(', '), models[i]];
    const points = byYear(model?.forecast.indicator);
    return {
      p,
      m,
      name,
      points,
      answer: blaming(name, forecasts[i]),
      warnings: about(name, model?.forecast.warnings),
      latest: lastKnown(pasts[p].points),
      final: points.at(-1)?.y,
      interval: { ...blaming(name, intervals[i]), loading: !isDrawn || intervals[i].loading },
      bounds: intervals[i].data?.forecast?.indicator.at(-1),
    };
  });
  return { pasts, futures };
}
