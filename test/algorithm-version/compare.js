import { readFileSync } from 'node:fs';

export const RECORD_FILE = new URL('recorded.json', import.meta.url);
/** `{ version, lastReleased, figures }`: the figures of ALGORITHM_VERSION `version`, and the last one that users have. */
export const readRecord = () => JSON.parse(readFileSync(RECORD_FILE, 'utf8'));

/** Rounding differs between machines, and an iterative fit carries that into its later digits. */
const RELATIVE_TOLERANCE = 5e-6;

const isSame = (a, b) =>
  typeof a === 'number' && typeof b === 'number'
    ? Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.abs(a)
    : a === b;

/** A line for each figure that has changed, appeared or gone. */
export const changes = (recorded, figures) =>
  Object.keys({ ...recorded, ...figures })
    .filter((name) => !isSame(recorded[name], figures[name]))
    .map((name) => `${name}: ${recorded[name] ?? 'none'} -> ${figures[name] ?? 'none'}`);

/** Users have stored results under a released version, so its figures are final. */
export function nextRecord(record, { version, figures, isRelease }) {
  const changed = changes(record.figures, figures);
  const isUnchanged = version === record.version && changed.length === 0;
  if (version <= record.lastReleased && !isUnchanged) {
    throw new Error(
      `ALGORITHM_VERSION ${version} has been released, so its figures cannot be recorded again. ` +
        `Raise it to ${record.lastReleased + 1} in src/engine/keys.ts, and tell users in the changelog.\n${changed.join('\n')}`,
    );
  }
  const lastReleased = isRelease ? version : record.lastReleased;
  return { version, lastReleased, figures: isUnchanged ? record.figures : figures };
}
