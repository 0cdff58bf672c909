// The credits that Graunt writes itself, and which publisher a stored credit names.

export const unCredit = (edition?: number): string =>
  `United Nations, World Population Prospects${edition ? ` ${edition}` : ''}`;
export const EUROSTAT_CREDIT = 'Eurostat (demo_magec, demo_pjan)';
export const SAMPLE_CREDITS = {
  DNK: 'Statistics Denmark, as tabulated in the R package Epi',
  FIN: 'Statistics Finland, as tabulated in the R package popEpi',
};

export type Publisher = 'UN' | 'EUROSTAT' | 'HMD';

/** A file import is credited with its title line or its file's name, so those count too. */
export function publisherOf(source: string): Publisher | undefined {
  if (source.startsWith(unCredit())) return 'UN';
  if (/demo_magec/i.test(source)) return 'EUROSTAT';
  // The HMD's title lines name its protocol, and not the HMD.
  return /Methods Protocol/.test(source) ? 'HMD' : undefined;
}

/** A publisher's later edition is the same source, though its credit has another date. */
export const isSameSource = (left: string, right: string): boolean =>
  (publisherOf(left) ?? left) === (publisherOf(right) ?? right);

export const isSample = (source: string): boolean => Object.values(SAMPLE_CREDITS).includes(source);
