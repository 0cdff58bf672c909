import type { Sex } from '../../mortality/population.js';
import { type Country, countryFromLabel, hmdName, isCode, findHmdCountry } from '../countries.js';
import type { Description } from '../layout/layout.js';
import type { Notes } from '../notes.js';
import { baseName, MAX_NAME_LENGTH, oneLine, unguardFormula } from '../text.js';
import type { TableQuantity } from '../types.js';
import { normalised } from '../vocabulary/phrases.js';
import { takeSex } from '../vocabulary/sexes.js';

// What the HMD and its sister databases say in a file's name, as in USA.Deaths_1x1.txt, and in its title.

const FILE_NAME =
  /^(?:(.+?)[._])?(c?(?:Deaths|Exposures|Mx)(?=_(?:\d+x\d+|lexis))|[fmb]lt(?:per|coh)|Population|Births|E0(?:per|coh))(?:5|_(\d+x\d+|lexis))?(?![a-z])/i;
const TITLE =
  /^(?:(.*)[, ])?(Deaths|Exposures?|Death rates|Life ?tables?|Population size|Births|Life expectancy)[a-z ]*(\((?:period(?! life)|cohort|abridged|lexis|\d+x\d+|\d-year)[^,]*(?:,[^,]*)?)/i;
const EXPORT_MARK = /\bPopulation: ([A-Z0-9_.-]+)(?: (\S+))?$/;

const TITLE_QUANTITIES: [RegExp, TableQuantity][] = [
  [/^deaths/i, 'DEATHS'],
  [/^exposure/i, 'EXPOSURES'],
  [/^(mx|death rates|life ?table|[fmb]lt)/i, 'RATES'],
  [/^population/i, 'POPULATION'],
];
const LIFE_TABLE_SEXES: Record<string, Sex> = { flt: 'FEMALE', mlt: 'MALE', blt: 'TOTAL' };

export const COHORT_DATA = 'it holds cohort data, by year of birth. Give the period file, by calendar year.';
const NO_AGES =
  'it holds births or life expectancies. Give deaths with exposures, death rates or a life table.';

function nameParts(path: string): RegExpExecArray | null {
  const parts = FILE_NAME.exec(baseName(path));
  // Anyone may call a file population.csv, and not mean 1 January.
  const isCommonWord = parts && /^(population|births)$/i.test(parts[2]);
  return isCommonWord && !/(Population5?|Births)\.txt/.test(path) ? null : parts;
}

/** Why a file of this name is of no use, if the name alone tells. It spares unpacking most of a bulk zip. */
export function uselessByName(path: string, otherPaths?: Set<string>): string | undefined {
  const [, parent = '', folder] = /([^/]*)\/(InputDB|DOCS)\//.exec(`/${path}`) ?? [];
  if (folder === 'InputDB' || (folder && (hmdName(parent) || /\.zip$/i.test(parent))))
    return "it belongs to the HMD's raw inputs or documents.";
  const [, , kind = '', grid = ''] = nameParts(path) ?? [];
  if (/^(births|e0)/i.test(kind)) return NO_AGES;
  if (/^c|coh$/i.test(kind)) return COHORT_DATA;
  const isCoarser = /x(5|10)$/.test(grid) && otherPaths?.has(path.replace(/x(5|10)(?=[^/\d]*$)/, 'x1'));
  return isCoarser ? 'another file has the same figures by single years.' : undefined;
}

function titleCountry(words: string): Country | undefined {
  const [, code, name] = /^([A-Z0-9_]+): *(.+)/.exec(words) ?? [];
  if (code && isCode(code)) return { code, name: oneLine(name, MAX_NAME_LENGTH) };
  return countryFromLabel(words);
}

function pathCode(path: string, prefix: string | undefined): string | undefined {
  if (prefix && isCode(prefix) && (prefix === prefix.toUpperCase() || hmdName(prefix.toUpperCase()))) {
    return prefix.toUpperCase();
  }
  const [, folder, stats] = /(?:^|\/)([A-Z][A-Z0-9_]{1,15})\/(STATS\/)?[^/]*$/.exec(path) ?? [];
  return folder && folder !== 'STATS' && (stats || hmdName(folder)) ? folder : undefined;
}

function chooseCountry(path: string, prefix: string | undefined, titled: Country | undefined, notes: Notes) {
  const code = pathCode(path, prefix);
  if (code === undefined) return titled ?? (prefix ? findHmdCountry(prefix) : undefined);
  if (titled && hmdName(titled.code) && !code.startsWith(titled.code)) {
    // The 2023 of 2023_Deaths_1x1.txt is no code, but that of USA-2023.Deaths_1x1.txt is meant as one.
    if (!hmdName(code) && !baseName(path).startsWith(`${code}.`)) return titled;
    notes.add('COUNTRY_DOUBTFUL', path, `read as ${code} by its name, though its title says ${titled.name}.`);
  }
  return { code, name: hmdName(code) ?? titled?.name ?? null };
}

/** Our own exports end their title with the population's id, which the HMD's layout has no place for. */
export const exportMark = (code: string, stratum: string | null): string =>
  `Population: ${code}${stratum === null ? '' : ` ${encodeURIComponent(stratum)}`}`;

function readExportMark(title: string): { code: string; stratum?: string } | undefined {
  const [, code, stratum] = EXPORT_MARK.exec(title) ?? [];
  if (!code || !isCode(code)) return undefined;
  return { code, stratum: stratum && (new URLSearchParams(`s=${stratum}`).get('s') ?? undefined) };
}

/** Undefined where neither the name nor the title is of the HMD's family. */
export function describeHmd(path: string, title: string, notes: Notes): Description | undefined {
  const [, prefix, namedKind, grid = ''] = nameParts(path) ?? [];
  const [, before, titledKind, rest = ''] = TITLE.exec(title.replace(EXPORT_MARK, '')) ?? [];
  const place = before?.trim().replace(/,$/, '').trim();
  const kind = titledKind ?? namedKind;
  if (kind === undefined) return undefined;
  const isCohort = titledKind ? /^ *\(cohort/i.test(rest) : /^c|coh$/i.test(kind);
  const quantity = TITLE_QUANTITIES.find(([pattern]) => pattern.test(kind))?.[1];
  // A spreadsheet may have left only the country of the title.
  const titled = place ? titleCountry(place) : findHmdCountry(title);
  const mark = readExportMark(title);
  const country = mark
    ? {
        code: mark.code,
        name: place && place !== mark.code ? oneLine(unguardFormula(place), MAX_NAME_LENGTH) : null,
      }
    : chooseCountry(path, prefix, titled, notes);
  const titledSex = takeSex(normalised(rest))[0] ?? (/\btotal\b/i.test(rest) ? 'TOTAL' : undefined);
  const sex = titledSex ?? LIFE_TABLE_SEXES[namedKind?.slice(0, 3).toLowerCase()];
  return {
    facts: { quantity, country, sex, stratum: mark?.stratum },
    units: [],
    isHmd: true,
    isLifeTable: /^(life ?table|[fmb]lt)/i.test(kind),
    useless: isCohort
      ? COHORT_DATA
      : quantity === undefined
        ? NO_AGES
        : quantity === 'RATES' && /^ *\(?lexis/i.test(titledKind ? rest : grid)
          ? 'it holds rates by Lexis triangle, which cannot be added up. Give the 1x1 file.'
          : undefined,
  };
}
