// Everything that a worker thread can be asked to do. Arguments and results are plain data.
import { computeBatch } from './batches/compute-batch.js';
import { OPERATIONS } from './operations.js';
import { readUpload } from './uploads.js';

export const CALLS = { ...OPERATIONS, readUpload, computeBatch };

export type CallName = keyof typeof CALLS;
export type CallInputs<Name extends CallName> = Parameters<(typeof CALLS)[Name]>;
export type CallResult<Name extends CallName> = Awaited<ReturnType<(typeof CALLS)[Name]>>;

/** The buffers of a result that are too large to copy, and for which the thread has no further use. */
export const TRANSFERS: { [Name in CallName]?: (result: CallResult<Name>) => ArrayBufferLike[] } = {
  readUpload({ populations }) {
    const rows = populations.flatMap(({ data }) =>
      [data.rates, data.deaths ?? [], data.exposures ?? []].flat(),
    );
    return [...new Set(rows.map(({ buffer }) => buffer))];
  },
  computeBatch: ({ computed }) => [computed.bytes.buffer],
};
