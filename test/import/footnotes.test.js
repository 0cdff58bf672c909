// Titles and footnotes that change what the figures mean.
import { expect, it } from 'vitest';
import { lines, readTable } from './support.js';

const periods = (title) =>
  lines(title, 'Period,Age,Deaths,Mean population', '2014-2015,80,100,2000', '2016-2017,80,120,2000');

it.each([
  ['Average number of deaths per year and mean population', 100],
  ['Deaths per year', 100],
  ['Deaths by age, two-year averages', 100],
  ['Deaths and mean population', 50],
  ['Deaths and population (annual average)', 50],
  ['Gestorbene und Bevölkerung im Jahresdurchschnitt', 50],
  ['Décès et population moyenne', 50],
])('under the title "%s", the deaths of a period stand for %i a year', async (title, deaths) => {
  expect((await readTable(periods(`"${title}"`))).first.deaths[0]).toEqual([deaths]);
});

const yearly = (cell, lastAge, note) =>
  lines(
    'Year;Age;Deaths;Exposure',
    '2019;88;200;2000',
    `2019;89;${cell};1500`,
    `2019;${lastAge};900;4000`,
    '',
    note,
  );

it.each([
  ['- suppressed: fewer than 10 deaths', NaN],
  ['Legend: "-" = figure not available', NaN],
  ['- = nichts vorhanden, . = geheim', 0],
  ['Source: an office', 0],
])('above the note %j, a dash among the deaths is %d', async (note, deaths) => {
  expect((await readTable(yearly('-', '90+', note))).first.deaths).toEqual([[200, deaths, 900]]);
});

it.each([
  ['90*', '* 90 and over', '90+'],
  ['90 (1)', '(1) Comprend les 90 ans et plus', '90+'],
  ['90*', '* Provisional', '90'],
])('the age %j with the note %j is %s', async (label, note, age) => {
  expect((await readTable(yearly(180, label, note))).first.ages).toEqual(['88', '89', age]);
});

it.each([
  [['M'], ['X:MALE'], true],
  [['F', 'M'], ['X:FEMALE', 'X:MALE'], false],
  [['H', 'M'], ['X:FEMALE', 'X:MALE'], false],
])('the letters %j under "Sexo" are %j, and are doubtful: %s', async (letters, ids, isDoubtful) => {
  const rows = letters.map((letter) => `2019;${letter};80;100;2000`);
  const result = await readTable(lines('Año;Sexo;Edad;Defunciones;Población media', rows));
  expect(result.ids).toEqual(ids);
  expect(result.warnings.some(({ code }) => code === 'SEX_ASSUMED')).toBe(isDoubtful);
});

const twoYears = (label, share) =>
  lines(
    'Year;Age;Deaths;Exposure',
    ['2019', label].flatMap((year, t) =>
      ['60-69;1000', '70-79;3000', '80+;12000'].map((row) => {
        const [age, deaths] = row.split(';');
        return `${year};${age};${deaths * (t ? share : 1)};100000`;
      }),
    ),
  );

it.each([
  ['2020 (Jan-Jun)', [2019]],
  ['2020 (Q1-Q3)', [2019]],
  ['2020 (provisional and partial)', [2019]],
  ['2020 (Jan-Dec)', [2019, 2020]],
  ['2020 (provisional)', [2019, 2020]],
])('with the year "%s", the years stored are %j', async (label, years) => {
  expect((await readTable(twoYears(label, 1))).first.years).toEqual(years);
});

it.each([
  [0.5, true],
  [0.95, false],
])('a last year with %d of the usual deaths is doubtful: %s', async (share, isDoubtful) => {
  const { warnings } = await readTable(twoYears('2020*', share));
  expect(warnings.some(({ code }) => code === 'RATES_DOUBTFUL')).toBe(isDoubtful);
});
