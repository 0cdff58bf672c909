// Country codes as files write them. common/places/ has the ISO codes that stored countries are matched to.
import { InputError } from '../common/input-error.js';
import { quoted } from './refusal.js';
import { MAX_NAME_LENGTH, oneLine, plainWords } from './text.js';

export interface Country {
  code: string;
  name: string | null;
  /** True where the file gave only a name, and the code was made from that. */
  isDerived?: boolean;
}

/** The HMD's codes, each with its name first. The other names occur in its title lines. */
const HMD_NAMES: Record<string, string[]> = {
  AUS: ['Australia'],
  AUT: ['Austria'],
  BEL: ['Belgium'],
  BGR: ['Bulgaria'],
  BLR: ['Belarus'],
  CAN: ['Canada'],
  CHE: ['Switzerland'],
  CHL: ['Chile'],
  CZE: ['Czechia', 'Czech Republic'],
  DEUTE: ['East Germany', 'Germany, East'],
  DEUTNP: ['Germany'],
  DEUTW: ['West Germany', 'Germany, West'],
  DNK: ['Denmark'],
  ESP: ['Spain'],
  EST: ['Estonia'],
  FIN: ['Finland'],
  FRACNP: ['France, civilian population'],
  FRATNP: ['France'],
  GBR_NIR: ['Northern Ireland'],
  GBR_NP: ['United Kingdom', 'U.K.'],
  GBR_SCO: ['Scotland'],
  GBRCENW: ['England and Wales, civilian population'],
  GBRTENW: ['England and Wales'],
  GRC: ['Greece'],
  HKG: ['Hong Kong'],
  HRV: ['Croatia'],
  HUN: ['Hungary'],
  IRL: ['Ireland'],
  ISL: ['Iceland'],
  ISR: ['Israel'],
  ITA: ['Italy'],
  JPN: ['Japan'],
  KOR: ['Republic of Korea', 'South Korea', 'Korea'],
  LTU: ['Lithuania'],
  LUX: ['Luxembourg'],
  LVA: ['Latvia'],
  NLD: ['Netherlands'],
  NOR: ['Norway'],
  NZL_MA: ['New Zealand, Maori'],
  NZL_NM: ['New Zealand, non-Maori'],
  NZL_NP: ['New Zealand'],
  POL: ['Poland'],
  PRT: ['Portugal'],
  RUS: ['Russia', 'Russian Federation'],
  SVK: ['Slovakia'],
  SVN: ['Slovenia'],
  SWE: ['Sweden'],
  TWN: ['Taiwan'],
  UKR: ['Ukraine'],
  USA: ['United States of America', 'United States', 'U.S.A.'],
};

/** Drops the words by which titles differ: "The United Kingdom, Total Population". */
const nameKey = (name: string): string =>
  plainWords(name)
    .replace(/\b(the|and|total|national|population)\b/g, '')
    .replaceAll(' ', '');

const CODE_OF_NAME = new Map(
  Object.entries(HMD_NAMES).flatMap(([code, names]) => names.map((name) => [nameKey(name), code] as const)),
);

const MAX_CODE_LENGTH = 40;

export const isCode = (text: string): boolean =>
  text.length <= MAX_CODE_LENGTH && /^[A-Za-z0-9][A-Za-z0-9_.-]*$/.test(text);

export function checkedCode(text: string): string {
  if (isCode(text.trim())) return text.trim().toUpperCase();
  throw new InputError(
    `The country code ${quoted(text)} is not valid. Use up to ${MAX_CODE_LENGTH} letters, digits, "_", "-" ` +
      'and ".", starting with a letter or a digit, as in DNK.',
  );
}

export const hmdName = (code: string): string | null =>
  Object.hasOwn(HMD_NAMES, code) ? HMD_NAMES[code][0] : null;

/** One of the HMD's countries, by its code or its name. */
export function findHmdCountry(text: string): Country | undefined {
  const code = hmdName(text.toUpperCase()) ? text.toUpperCase() : CODE_OF_NAME.get(nameKey(text));
  return code === undefined ? undefined : { code, name: hmdName(code) };
}

/** The country in a cell or a title. A name that the HMD lacks becomes a code: "Costa Rica" is COSTA-RICA. */
export function countryFromLabel(text: string): Country | undefined {
  const known = findHmdCountry(text);
  if (known) return known;
  if (isCode(text) && text === text.toUpperCase()) return { code: text, name: null };
  const code = plainWords(text).replaceAll(' ', '-').toUpperCase().slice(0, MAX_CODE_LENGTH);
  return isCode(code) ? { code, name: oneLine(text, MAX_NAME_LENGTH), isDerived: true } : undefined;
}
