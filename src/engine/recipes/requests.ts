// What a client asks for, before the defaults are filled in.
import type { Closing, SeriesSettings } from '../../mortality/series/series.js';

/** Any field may be left out, or null, for its default. */
export type Loose<Fields> = { [Field in keyof Fields]?: Fields[Field] | null };

export type SeriesRequest = Loose<Omit<SeriesSettings, 'closing'>> & {
  closing?: (Loose<Closing> & Pick<Closing, 'law'>) | null;
  pooledWith?: string[] | null;
  revision?: number | null;
};

/** The part of a request that is cut to the data. */
export type AskedRange = Pick<SeriesRequest, 'from' | 'to' | 'minAge' | 'maxAge' | 'excludeYears'>;
