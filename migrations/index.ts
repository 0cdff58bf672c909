import { Initial1797850000000 } from './1797850000000-initial.js';
import { RunVersions1798050000000 } from './1798050000000-run-versions.js';

/** Oldest first. A released migration is never changed. */
export const MIGRATIONS = [Initial1797850000000, RunVersions1798050000000];
