// The stored form of imported data: little-endian doubles, year by year, with NaN for a missing value.
import { createHash } from 'node:crypto';
import { packedZeros, range } from '../math/vectors.js';
import { type PopulationData, ratesFromCounts, type Sex, type Surface } from '../mortality/population.js';
import type { RevisionRow } from './entities.js';

type StoredData = Pick<
  RevisionRow,
  'firstYear' | 'lastYear' | 'ages' | 'hasExposures' | 'deaths' | 'exposures' | 'rates'
>;

export type StoredPopulation = StoredData & { sex: Sex };

function encode(surface: Surface): Buffer {
  const bytes = Buffer.alloc(surface.length * surface[0].length * 8);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  let at = 0;
  for (const row of surface) {
    for (let x = 0; x < row.length; x++, at += 8) {
      // NaN has many bit patterns, and zero has two. Writing one of each gives equal data equal checksums.
      if (Number.isNaN(row[x])) view.setUint16(at + 6, 0x7ff8, true);
      else view.setFloat64(at, row[x] + 0, true);
    }
  }
  return bytes;
}

/** `rows` are positions among the stored years. */
function decode(bytes: Uint8Array, rows: number[], ages: number): Surface {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const surface = packedZeros(rows.length, ages);
  surface.forEach((row, i) => {
    for (let x = 0; x < ages; x++) row[x] = view.getFloat64((rows[i] * ages + x) * 8, true);
  });
  return surface;
}

/** Rates follow from deaths and exposures, so they are stored only if some rate lacks one of those. */
function needsRates({ rates, deaths, exposures }: PopulationData): boolean {
  if (!deaths || !exposures) return true;
  return rates.some((row, t) =>
    row.some((rate, x) => rate >= 0 && Number.isNaN(deaths[t][x] + exposures[t][x])),
  );
}

export function encodeData(data: PopulationData): StoredData & { checksum: string } {
  const ages = data.ages.map(({ age, width }) => ({ age, width }));
  const [firstYear, lastYear] = [data.years[0], data.years[data.years.length - 1]];
  const deaths = data.deaths && encode(data.deaths);
  const exposures = data.exposures && encode(data.exposures);
  const rates = needsRates(data) ? encode(data.rates) : null;
  const hash = createHash('sha256').update(JSON.stringify([firstYear, lastYear, ages]));
  for (const bytes of [deaths, exposures, rates]) hash.update(bytes ?? '-');
  return {
    firstYear,
    lastYear,
    ages,
    hasExposures: exposures !== null,
    deaths,
    exposures,
    rates,
    checksum: hash.digest('hex'),
  };
}

/** The years from `from` to `to`, or all. */
export function decodeData(
  stored: StoredPopulation,
  from: number = -Infinity,
  to: number = Infinity,
): PopulationData {
  const years = range(Math.max(from, stored.firstYear), Math.min(to, stored.lastYear));
  const rows = years.map((year) => year - stored.firstYear);
  const [deaths, exposures, rates] = [stored.deaths, stored.exposures, stored.rates].map(
    (bytes) => bytes && decode(bytes, rows, stored.ages.length),
  );
  return {
    sex: stored.sex,
    years,
    ages: stored.ages,
    deaths,
    exposures,
    rates: rates ?? ratesFromCounts(deaths ?? [], exposures ?? []),
  };
}
