import { expect, it } from 'vitest';
import { EUROSTAT_CREDIT, SAMPLE_CREDITS, unCredit } from '../../src/import/publishers.js';
import { respectOtherSources } from '../../src/store/other-sources.js';

const SOURCES = {
  sample: SAMPLE_CREDITS.DNK,
  UN: unCredit(2022),
  EUROSTAT: EUROSTAT_CREDIT,
  HMD: 'Denmark, Deaths (period 1x1), Last modified: 01 Jan 2020; Methods Protocol: v6 (2017)',
  file: 'denmark.csv',
};

function isStored(source, publisher, strata = []) {
  const populations = [[null, source], ...strata].map(([stratum, each]) => ({
    stratum,
    revisions: [{ source: each }],
  }));
  const catalog = { countries: new Map([['DNK', { code: 'DNK', populations }]]) };
  return (
    respectOtherSources(catalog, [{ country: 'DNK' }], { publisher, replace: false }).populations.length === 1
  );
}

it.each([
  ['UN', ['sample', 'UN']],
  ['EUROSTAT', ['sample', 'EUROSTAT']],
  ['HMD', ['sample', 'HMD', 'file']],
])('a download from %s overwrites only %j', (publisher, overwritten) => {
  expect(Object.keys(SOURCES).filter((name) => isStored(SOURCES[name], publisher))).toEqual(overwritten);
});

it("a country's subgroups do not stop a download, which never writes to them", () => {
  expect(isStored(SOURCES.sample, 'UN', [['diabetics', SOURCES.file]])).toBe(true);
});
