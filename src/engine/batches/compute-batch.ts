// The computing thread's side of a batch. See run-batch.ts.
import type { Revision } from '../../store/catalog.js';
import { joinMemoRows, type MemoRows } from '../../store/memo-table.js';
import type { StoredPopulation } from '../../store/surfaces.js';
import { failedOutcome, type Outcome } from '../outcome.js';
import { computeRow, type RowFigures } from '../runs/comparison-row.js';
import { BatchCalculator, type BatchSources, OutOfTimeError } from './batch-calculator.js';
import { withMemoReader } from './memo-channel.js';
import { fromPortable, type PortableRow } from './portable-recipes.js';

export interface Batch {
  years: number[];
  rows: PortableRow[];
  data: Map<Revision, StoredPopulation>;
  memoChannel: string;
  /** No computation begins after this long. */
  milliseconds: number;
}

/** LATE where time ran out first. What was computed for it so far is kept. */
export type RowOutcome = Outcome<RowFigures> | 'LATE';

export interface BatchResult {
  outcomes: RowOutcome[];
  computed: MemoRows;
  milliseconds: number;
}

/** Runs of neighbouring rows of one country, which share their series and their fits. */
function byCountry(rows: PortableRow[]): PortableRow[][] {
  const countryOf = ({ series }: PortableRow): string => series.countries[0];
  const runs: PortableRow[][] = [];
  for (const [i, row] of rows.entries()) {
    if (i === 0 || countryOf(row) !== countryOf(rows[i - 1])) runs.push([]);
    runs[runs.length - 1].push(row);
  }
  return runs;
}

async function computeRows(years: number[], rows: PortableRow[], sources: BatchSources) {
  const calculator = new BatchCalculator(sources);
  const outcomes = await Promise.all(
    rows.map((row) =>
      computeRow(calculator, years, fromPortable(row)).then(
        (result) => ({ result }),
        (error: unknown): RowOutcome => (error instanceof OutOfTimeError ? 'LATE' : failedOutcome(error)),
      ),
    ),
  );
  await calculator.settled();
  return { outcomes, computed: calculator.computed };
}

/**
 * All rows read the memo together, in a few round trips. The countries are then computed one after another, so that
 * their surfaces die young: each full garbage collection also discards much of the optimised code.
 */
export function computeBatch({ years, rows, data, memoChannel, milliseconds }: Batch): Promise<BatchResult> {
  const began = performance.now();
  return withMemoReader(memoChannel, async (readMemo) => {
    const sources = {
      data: (revision: Revision) => data.get(revision) as StoredPopulation,
      readMemo,
      deadline: began + milliseconds,
    };
    let turn: Promise<unknown> = Promise.resolve();
    const parts = await Promise.all(
      byCountry(rows).map((some) => (turn = computeRows(years, some, { ...sources, turn }))),
    );
    return {
      outcomes: parts.flatMap(({ outcomes }) => outcomes),
      computed: joinMemoRows(parts.flatMap(({ computed }) => computed)),
      milliseconds: performance.now() - began,
    };
  });
}
