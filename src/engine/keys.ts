import { createHash } from 'node:crypto';
import { BINARY_VERSION } from '../store/binary.js';

/** Raise this whenever a change alters any result or its stored shape, so that older results are not met again. */
const ALGORITHM_VERSION = 2;

/** Names a result. Equal parts must list their fields in the same order. */
export const keyOf = (...parts: unknown[]): string =>
  createHash('sha256')
    .update(JSON.stringify([ALGORITHM_VERSION, BINARY_VERSION, parts]))
    .digest('hex')
    .slice(0, 32);
