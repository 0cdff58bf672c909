import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DelimitedSheet } from '../../src/import/formats/delimited.js';
import { rowTexts } from '../../src/import/formats/sheet.js';
import { SpacedSheet } from '../../src/import/formats/spaced.js';
import { parseAge } from '../../src/import/vocabulary/ages.js';
import { parseSex } from '../../src/import/vocabulary/sexes.js';
import { parseYear } from '../../src/import/vocabulary/years.js';
import { ageLabel } from '../../src/mortality/ages.js';

describe('labels', () => {
  it.each([
    [
      '0',
      [
        '0',
        '0.0',
        '< 1 year',
        'In 1st year',
        'On 1st year',
        'Under 1',
        'Less than 1 year',
        'Y_LT1',
        'unter 1 Jahr',
      ],
    ],
    ['65', ['65', '65-65', '65 years', 'Y65', 'Age 65', 'X65', '65 bis unter 66 Jahre']],
    ['1-4', ['1-4', '1 – 4 years', '1 to 4', 'Y1-4', '[1,5)', '04-Jan', '1-Apr', '2024-01-04']],
    ['10-14', ['10-14', 'From 10 to 14 years', 'Oct-14', '2014-10-01']],
    [
      '85+',
      ['85+', '85 +', '85+ years', '85 years and over', '85 or older', 'Y_GE85', '>=85', '85 ans et plus'],
    ],
  ])('are read as the age %s', (meant, texts) => {
    expect(texts.map((text) => ageLabel(parseAge(text)))).toEqual(texts.map(() => meant));
  });

  it.each(['', '-1', '2.5', '2,5', '9-5', '131', '45292', '6 months', '>85', 'old', '1e2'])(
    'do not take "%s" for an age',
    (text) => {
      expect(parseAge(text)).toBeUndefined();
    },
  );

  it('tell a year from a period and from a stray number', () => {
    expect(['1999', '1999.0', '1,999', 'X1999', '1999 (provisional)'].map(parseYear)).toEqual(
      Array(5).fill({ year: 1999 }),
    );
    expect(['1990-1994', '1990/91', '1990–94'].map((text) => parseYear(text).period.length)).toEqual([
      5, 2, 5,
    ]);
    expect(['99', '19999', '1999.5', '1999-13', '1999Q1', '9999'].filter(parseYear)).toEqual([]);
  });

  it('name a sex in words or by a letter, but not by a number, which offices use both ways', () => {
    expect(['F', 'Women', 'm', 'Männer', 'Both sexes', 'T', '1', 'female smokers'].map(parseSex)).toEqual([
      'FEMALE',
      'FEMALE',
      'MALE',
      'MALE',
      'TOTAL',
      'TOTAL',
      undefined,
      undefined,
    ]);
  });
});

describe('cells', () => {
  it('parted by blanks give the same double as Number()', () => {
    const decimal = fc.stringMatching(/^\d{1,8}(\.\d{0,7})?$/);
    fc.assert(
      fc.property(fc.array(decimal, { minLength: 1 }), (texts) => {
        const sheet = new SpacedSheet(`  ${texts.join('   ')}\r\n`);
        expect(sheet.moveTo(0)).toBe(texts.length);
        expect(texts.map((_, column) => sheet.number(column))).toEqual(texts.map(Number));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('in quotes may hold separators, quotes and line breaks, and later rows keep their line numbers', () => {
    const cell = fc.string({ unit: fc.constantFrom('a', ',', '"', '\n', ' ', 'é') });
    fc.assert(
      fc.property(fc.array(fc.array(cell, { minLength: 1 })), fc.constantFrom('\n', '\r\n'), (rows, end) => {
        const quoted = rows
          .map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`).join() + end)
          .join('');
        const sheet = new DelimitedSheet(`${quoted}last`, ',');
        expect(rows.map((_, row) => rowTexts(sheet, row))).toEqual(
          rows.map((row) => row.map((text) => text.trim())),
        );
        sheet.moveTo(rows.length);
        expect(sheet.line()).toBe(quoted.split('\n').length);
      }),
      { seed: 1 },
    );
  });
});
