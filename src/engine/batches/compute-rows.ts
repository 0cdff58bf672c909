// The computing thread's side of a batch. See run-batch.ts.
import type { Revision } from '../../store/catalog.js';
import type { MemoRow } from '../../store/memo-table.js';
import type { StoredPopulation } from '../../store/surfaces.js';
import { failedOutcome, type Outcome } from '../outcome.js';
import { computeRow, type RowFigures } from '../runs/comparison-row.js';
import { memoReader } from './memo-channel.js';
import { fromPortable, type PortableRow } from './portable-recipes.js';
import { ThreadCalculator } from './thread-calculator.js';

export interface RowsRequest {
  years: number[];
  rows: PortableRow[];
  data: Map<Revision, StoredPopulation>;
  /** Whether the memo holds the fit that the rows share. */
  isFitted: boolean;
  memoChannel: string;
}

export interface ComputedRows {
  outcomes: Outcome<RowFigures>[];
  computed: MemoRow[];
  milliseconds: number;
}

export async function computeRows({
  years,
  rows,
  data,
  isFitted,
  memoChannel,
}: RowsRequest): Promise<ComputedRows> {
  const began = performance.now();
  const readMemo = memoReader(memoChannel);
  const calculator = new ThreadCalculator(
    { data: async (revision) => data.get(revision) as StoredPopulation },
    // Without the fit, the memo seldom holds what follows from it. Only a smoothed series is worth asking for.
    async (key, operation) => (isFitted || operation === 'prepareSeries' ? readMemo(key) : undefined),
  );
  const outcomes = await Promise.all(
    rows.map((row) =>
      computeRow(calculator, years, fromPortable(row)).then((result) => ({ result }), failedOutcome),
    ),
  );
  await calculator.settled();
  return { outcomes, computed: calculator.computed, milliseconds: performance.now() - began };
}
