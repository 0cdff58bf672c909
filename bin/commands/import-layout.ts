// The flags that say how to read a table.
import { readFileSync } from 'node:fs';
import { Option } from 'commander';
import { InputError } from '../../src/common/input-error.js';
import { COLUMN_ROLES, type GivenLayout } from '../../src/import/types.js';
import { onFile } from './file-error.js';

export interface LayoutFlags {
  layout?: string[];
  sheet?: string;
  headerRow?: number;
  column?: string[];
  where?: string[];
  synonym?: string[];
  year?: number;
  scale?: number;
}

const repeated = (flags: string, description: string): Option =>
  new Option(flags, `${description}; may be repeated`).argParser((each, earlier: string[] = []) => [
    ...earlier,
    each,
  ]);

function numeric(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.argParser((text) => {
    if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
    throw new InputError(`${option.long} is ${JSON.stringify(text)}. Give a number.`);
  });
}

export const LAYOUT_FLAGS = [
  repeated('--layout <[path=]file.json>', 'how to read all files or one, as a LayoutInput in JSON'),
  new Option('--sheet <name>', 'read only this sheet of a workbook'),
  numeric('--header-row <number>', 'the last row of the headings, counted from 1'),
  repeated(
    '--column <heading=role>',
    'YEAR, AGE, SEX, COUNTRY, STRATUM, QUANTITY, IGNORED, VALUE, or a quantity as in DEATHS or DEATHS:MALE',
  ),
  repeated('--where <heading=label>', 'read only the rows with this label'),
  repeated('--synonym <word=meaning>', 'what a word of the files stands for, as in Naiset=female'),
  numeric('--year <year>', 'the year of files that name none'),
  numeric('--scale <factor>', 'multiply every figure by this: 1000 for thousands, 0.001 for rates per 1,000'),
];

/** Split at the last "=", since a heading may hold one. */
function pairs(flag: string, texts: string[] | undefined): [string, string][] | undefined {
  return texts?.map((text) => {
    const at = text.lastIndexOf('=');
    if (at > 0) return [text.slice(0, at), text.slice(at + 1)];
    throw new InputError(`--${flag} is ${JSON.stringify(text)}. Give two parts with "=" between them.`);
  });
}

function columnOf([name, meaning]: [string, string]): object {
  const [word, sex] = meaning.toUpperCase().replaceAll('-', '_').split(':');
  const isRole = (COLUMN_ROLES as readonly string[]).includes(word);
  return isRole ? { name, role: word, sex } : { name, role: 'VALUE', quantity: word, sex };
}

export function readLayoutFile(path: string): GivenLayout {
  const text = onFile(path, (each) => readFileSync(each, 'utf8'));
  try {
    const layout: unknown = JSON.parse(text.replace(/^\uFEFF/, ''));
    if (typeof layout === 'object' && layout !== null && !Array.isArray(layout)) return layout;
  } catch {
    // The message below serves both faults.
  }
  throw new InputError(`${path}: this is no JSON object. Write a layout such as {"headerRow": 3}.`);
}

/** The flags add to a layout from a file, and win over it. The importer checks the result. */
export function withLayoutFlags(
  layout: GivenLayout | undefined,
  flags: LayoutFlags,
): GivenLayout | undefined {
  const lists = {
    columns: pairs('column', flags.column)?.map(columnOf),
    where: pairs('where', flags.where)?.map(([column, equals]) => ({ column, equals })),
    synonyms: pairs('synonym', flags.synonym)?.map(([word, means]) => ({ word, means })),
  };
  const { sheet, headerRow, year, scale } = flags;
  const parts = Object.entries({ sheet, headerRow, year, scale, ...lists }).filter(
    ([, value]) => value !== undefined,
  );
  if (parts.length === 0) return layout;
  const joined = parts.map(([name, value]) => [
    name,
    Array.isArray(value) ? [layout?.[name as keyof typeof lists] ?? [], value].flat() : value,
  ]);
  return { ...layout, ...Object.fromEntries(joined) };
}
