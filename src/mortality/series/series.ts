import type { PopulationData } from '../population.js';
import type { Warning } from '../warnings.js';

export const AGE_GROUPINGS = ['AS_STORED', 'ABRIDGED', 'SINGLE'] as const;
export const OUTLIER_RULES = ['KEEP', 'DROP'] as const;
export const FILLS = ['NONE', 'INTERPOLATE', 'PERKS', 'SPLINE'] as const;
export const SMOOTHINGS = ['NONE', 'MONOTONE_SPLINE', 'P_SPLINE'] as const;
export const INFANT_RULES = ['COALE_DEMENY', 'ANDREEV_KINGKADE'] as const;
export const SEPARATIONS = ['GRADED', 'FIXED'] as const;
export const SHOCK_RULES = ['KEEP', 'EXCLUDE'] as const;
export const MORTALITY_LAWS = ['KANNISTO', 'COALE_KISKER', 'GOMPERTZ', 'MAKEHAM', 'PERKS'] as const;

export type AgeGrouping = (typeof AGE_GROUPINGS)[number];
export type OutlierRule = (typeof OUTLIER_RULES)[number];
export type Fill = (typeof FILLS)[number];
export type Smoothing = (typeof SMOOTHINGS)[number];
export type InfantRule = (typeof INFANT_RULES)[number];
export type Separation = (typeof SEPARATIONS)[number];
export type ShockRule = (typeof SHOCK_RULES)[number];
export type MortalityLaw = (typeof MORTALITY_LAWS)[number];

/** Replaces the oldest ages' rates by a fitted law. */
export interface Closing {
  law: MortalityLaw;
  fitFrom: number;
  /** Null for the HMD's rule. */
  replaceFrom: number | null;
}

/** How a series is prepared, with every default resolved and every bound inside the data. */
export interface SeriesSettings {
  from: number;
  to: number;
  /** The first ages of the first and of the last group. */
  minAge: number;
  maxAge: number;
  openAge: boolean;
  ageGroups: AgeGrouping;
  /** Ascending, and between `from` and `to`. */
  excludeYears: number[];
  outliers: OutlierRule;
  fill: Fill;
  closing: Closing | null;
  smoothing: Smoothing;
  infantRule: InfantRule;
  separation: Separation;
  shocks: ShockRule;
  /** Odd. 1 pools nothing. */
  poolYears: number;
}

/** A population's data, prepared for use. Each step of preparation takes one and returns a new one. */
export interface Series extends PopulationData {
  /** Years that no model learns from: those that the user named, those with no data, and shocks if asked. */
  excludedYears: number[];
  infantRule: InfantRule;
  separation: Separation;
  /** The rates from this age on come from a law alone, with no data behind them. */
  extrapolatedFrom?: number;
  warnings: Warning[];
}

/** The two sexes of a series' own population, on its years and ages, where they are stored. */
export interface Sexes {
  female: PopulationData | null;
  male: PopulationData | null;
}

/** The positions of the years that a model may learn from. */
export function includedPositions({ years, excludedYears }: Series): number[] {
  return years.flatMap((year, t) => (excludedYears.includes(year) ? [] : [t]));
}

/** Keeps the years from `from` to `to`. The rows are shared, not copied. */
export function sliceYears<Data extends PopulationData>(data: Data, from: number, to: number): Data {
  const cut = <Row>(rows: Row[]): Row[] =>
    rows.slice(Math.max(0, from - data.years[0]), Math.max(0, to - data.years[0] + 1));
  return {
    ...data,
    years: cut(data.years),
    rates: cut(data.rates),
    deaths: data.deaths && cut(data.deaths),
    exposures: data.exposures && cut(data.exposures),
  };
}

/** Puts new rates in. Where one differs and somebody was exposed, deaths become rate × exposure. */
export function withRates(series: Series, rates: Float64Array[], ...warnings: Warning[]): Series {
  const { deaths, exposures } = series;
  const isKept = (t: number, x: number): boolean => Object.is(rates[t][x], series.rates[t][x]);
  return {
    ...series,
    rates,
    deaths:
      deaths &&
      exposures &&
      deaths.map((row, t) => row.map((count, x) => (isKept(t, x) ? count : rates[t][x] * exposures[t][x]))),
    warnings: [...series.warnings, ...warnings],
  };
}
