import {
  ComparisonDocument,
  type ComparisonInput,
  type ComparisonSubscription,
  type ModelInput,
  type ProgressFragment,
} from './generated.js';
import { type LiveRun, useRuns } from './use-run.js';

export type Row = ComparisonSubscription['comparison']['rows'][number];

export interface Rows {
  run: ProgressFragment;
  byId: Map<string, Row>;
}

export interface ComparisonRequest {
  input: Omit<ComparisonInput, 'years' | 'model'>;
  observedYears: number[];
  /** Asks for the observed figures' chance bounds too. */
  withChance?: boolean;
  models: ModelInput[];
  forecastYears: number[];
}

/** The dashboard asks for years that only some populations have, on purpose. */
const withoutEmptyYears = (row: Row): Row => ({
  ...row,
  warnings: row.warnings.filter(({ code }) => code !== 'YEARS_WITHOUT_VALUE'),
});

/** After a lost connection the server sends every row again. */
function gather({ comparison: { run, rows } }: ComparisonSubscription, earlier?: Rows): Rows {
  const byId = new Map(earlier?.run.id === run.id ? earlier.byId : []);
  for (const row of rows) byId.set(row.population.id, withoutEmptyYears(row));
  return { run, byId };
}

/**
 * One comparison of the observed years, and one for each model. Apart, the past is drawn at once,
 * and neither a model's failure nor its warnings touch it.
 */
export function useComparison(request: ComparisonRequest | undefined): {
  past: LiveRun<Rows>;
  futures: LiveRun<Rows>[];
} {
  const [past] = useRuns(
    ComparisonDocument,
    [
      request && {
        input: { ...request.input, years: request.observedYears },
        bounds: request.withChance ?? false,
      },
    ],
    gather,
  );
  const futures = useRuns(
    ComparisonDocument,
    request?.models.map((model) => ({
      input: { ...request.input, years: request.forecastYears, model },
      bounds: true,
    })) ?? [],
    gather,
  );
  return { past, futures };
}

export const yearsFrom = (first: number, last: number): number[] =>
  Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
