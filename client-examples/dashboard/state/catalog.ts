import { createContext, useContext } from 'react';
import type {
  PopulationDetailsFragment,
  PopulationNameFragment,
  ServerQuery,
  Sex,
} from '../api/generated.js';

export type Population = PopulationDetailsFragment;
export type NamedPopulation = PopulationNameFragment;
export type MethodInfo = ServerQuery['methods'][number];

/** What the views know of the server. load-catalog.ts fills it. */
export interface Catalog {
  methods: MethodInfo[];
  /** Not all that the server has: those in the address, the selected one's other sexes, and a few to compare. */
  populations: Population[];
  /** Shown where the address names none. Undefined on an empty server. */
  defaultPopulation?: Population;
  /** In the Compare view, the selected sex of every country. Empty where they are too many for one chart. */
  peerIds: string[];
  hasOnlySample: boolean;
  /** The server's count of changes to its data. */
  dataVersion: number;
}

export const CatalogContext = createContext<Catalog>({
  methods: [],
  populations: [],
  peerIds: [],
  hasOnlySample: false,
  dataVersion: 0,
});
export const useCatalog = (): Catalog => useContext(CatalogContext);

/** Far apart in their histories, so that a first comparison shows something. */
export const CONTRASTING_COUNTRIES = ['JPN', 'FRATNP', 'GBRTENW', 'USA', 'RUS', 'IND', 'NGA'];

export const populationId = (code: string, sex: Sex, stratum: string | null): string =>
  stratum === null ? `${code}:${sex}` : `${code}:${sex}:${stratum}`;

export const SEXES: Record<Sex, string> = { FEMALE: 'Women', MALE: 'Men', TOTAL: 'Both sexes' };

export const nameOf = ({ country, sex, stratum }: NamedPopulation): string =>
  [country.name, SEXES[sex].toLowerCase(), stratum].filter(Boolean).join(', ');

/** Names that leave out what all the populations share. */
export function shortNames(populations: Population[]): string[] {
  const parts = populations.map(({ country, sex, stratum }) => [country.name, SEXES[sex], stratum]);
  const differs = (position: number) => parts.some((each) => each[position] !== parts[0][position]);
  return parts.map(
    (each, i) =>
      each.filter((part, position) => part && differs(position)).join(', ') || nameOf(populations[i]),
  );
}

/** What those names leave out. */
export function sharedName([first, ...others]: Population[]): string {
  const partsOf = ({ country, sex, stratum }: Population) => [country.name, SEXES[sex], stratum];
  if (others.length === 0) return nameOf(first);
  return partsOf(first)
    .filter((part, i) => part && others.every((each) => partsOf(each)[i] === part))
    .join(', ');
}

export const relativeOf = (population: Population, sex: Sex, all: Population[]): Population | undefined =>
  all.find(
    (each) =>
      each.sex === sex &&
      each.country.code === population.country.code &&
      each.stratum === population.stratum,
  );

export const suits = (method: MethodInfo, populations: { hasExposures: boolean }[]): boolean =>
  !method.needsExposures || populations.every(({ hasExposures }) => hasExposures);
