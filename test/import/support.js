import { strToU8, zipSync } from 'fflate';
import { expect } from 'vitest';
import { readPopulations } from '../../src/import/index.js';
import { InputError } from '../../src/common/input-error.js';
import { ageLabel } from '../../src/mortality/ages.js';
import { populationId } from '../../src/mortality/population.js';

// Every figure in these tests is made up, and small enough to check by hand.

export const file = (name, content, quantity) => ({
  name,
  bytes: typeof content === 'string' ? Buffer.from(content) : content,
  quantity,
});

export const lines = (...rows) => `${rows.flat().join('\n')}\n`;

/** A file in the HMD's layout. Each row is its cells, parted by one space. */
export function hmdText(title, rows, header = 'Year Age Female Male Total') {
  const aligned = [header, ...rows].map((row) =>
    row
      .split(' ')
      .map((cell) => cell.padStart(12))
      .join(''),
  );
  return lines(`${title}\tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017)`, '', aligned);
}

export const DEATH_ROWS = [
  '2000 0 10.00 12.00 22.00',
  '2000 1 2.00 3.00 5.00',
  '2000 2+ 50.00 60.00 110.00',
  '2001 0 8.00 9.00 17.00',
  '2001 1 1.00 4.00 5.00',
  '2001 2+ 55.00 66.00 121.00',
];
export const EXPOSURE_ROWS = [
  '2000 0 1000.00 1200.00 2200.00',
  '2000 1 1000.00 1000.00 2000.00',
  '2000 2+ 500.00 400.00 900.00',
  '2001 0 1000.00 1000.00 2000.00',
  '2001 1 500.00 800.00 1300.00',
  '2001 2+ 550.00 440.00 990.00',
];
export const DEATHS = hmdText('Sweden, Deaths (period 1x1), ', DEATH_ROWS);
export const EXPOSURES = hmdText('Sweden, Exposure to risk (period 1x1), ', EXPOSURE_ROWS);
export const FEMALE_RATES = [
  [0.01, 0.002, 0.1],
  [0.008, 0.002, 0.1],
];

export const zip = (entries, options) =>
  zipSync(
    Object.fromEntries(Object.entries(entries).map(([name, content]) => [name, file(name, content).bytes])),
    options,
  );

function sheetXml(rows) {
  const cell = (value, column, row) => {
    const at = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (value === null) return '';
    return typeof value === 'number'
      ? `<c ${at}><v>${value}</v></c>`
      : `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const body = rows.map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`,
  );
  return body.join('');
}

/** An xlsx file. A sheet is a list of rows, or the XML of its rows. */
export function workbook(sheets) {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relation = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (write) => Object.keys(sheets).map(write).join('');
  const parts = {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relation}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${each((_, i) => `<Relationship Id="s${i}" Type="${relation}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
  };
  Object.values(sheets).forEach((rows, i) => {
    parts[`xl/worksheets/sheet${i}.xml`] = strToU8(
      `<worksheet ${main}><sheetData>${typeof rows === 'string' ? rows : sheetXml(rows)}</sheetData></worksheet>`,
    );
  });
  return zip(parts);
}

const plain = (surface) => surface && surface.map((row) => [...row]);

/** Populations by id, with plain arrays and age labels, and the warnings' codes. */
export async function read(files, overrides = {}, limits = undefined) {
  const { populations, warnings } = await readPopulations([files].flat(), overrides, limits);
  const entries = populations.map(({ country, name, stratum, source, data }) => [
    populationId(country, data.sex, stratum),
    {
      name,
      source,
      years: data.years,
      ages: data.ages.map(ageLabel),
      rates: plain(data.rates),
      deaths: plain(data.deaths),
      exposures: plain(data.exposures),
    },
  ]);
  return {
    ...Object.fromEntries(entries),
    ids: entries.map(([id]) => id),
    first: entries[0][1],
    warnings,
    codes: warnings.map(({ code }) => code),
  };
}

/** Reads one text as t.csv, for the country X. */
export const readTable = (text, quantity) => read(file('t.csv', text, quantity), { country: 'X' });

export async function refusalOf(reading) {
  const error = await reading.then(
    () => 'The import was accepted.',
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}
