// What a thread is sent to work on a series. Data travel as the bytes that Postgres stored, and are decoded in the
// thread: two buffers cost the main thread far less to copy than hundreds of rows.
import { prepareSeries } from '../mortality/series/prepare.js';
import type { Series, SeriesSettings } from '../mortality/series/series.js';
import { decodeData, type StoredPopulation } from '../store/surfaces.js';

export interface StoredSource {
  data: StoredPopulation;
  female: StoredPopulation | null;
  male: StoredPopulation | null;
}

export interface UnpreparedSeries {
  sources: StoredSource[];
  settings: SeriesSettings;
}

export type SeriesInput = Series | UnpreparedSeries;

export function prepared(given: SeriesInput): Series {
  if (!('sources' in given)) return given;
  const { sources, settings } = given;
  const decode = (stored: StoredPopulation) => decodeData(stored, settings.from, settings.to);
  return prepareSeries(
    sources.map(({ data, female, male }) => ({
      data: decode(data),
      female: female && decode(female),
      male: male && decode(male),
    })),
    settings,
  );
}
