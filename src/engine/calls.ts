// Everything that a worker thread can be asked to do. Arguments and results are plain data.
import { computeRows } from './batches/compute-rows.js';
import { OPERATIONS } from './operations.js';
import { readUpload } from './uploads.js';

export const CALLS = { ...OPERATIONS, readUpload, computeRows };

export type CallName = keyof typeof CALLS;
export type CallInputs<Name extends CallName> = Parameters<(typeof CALLS)[Name]>;
export type CallResult<Name extends CallName> = Awaited<ReturnType<(typeof CALLS)[Name]>>;
