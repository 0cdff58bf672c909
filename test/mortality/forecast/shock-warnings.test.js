import { describe, expect, it } from 'vitest';
import { altered, danes, fitted } from '../models/coherent/groups.js';

const raised = (sample, years, factor = 1.3) =>
  altered(sample, (year) => (years.includes(year) ? factor : 1));
const messages = (method, samples) =>
  fitted(method, samples)
    .forecastModels()
    .map(({ warnings }) => warnings.find(({ code }) => code === 'SHOCK_AT_JUMP_OFF')?.message);

const clean = danes();

describe.each(['LEE_MILLER', 'RANDOM_WALK', 'POISSON_LEE_CARTER', 'LI_LEE'])('%s', (method) => {
  const withShock = (years) => clean.map((sample) => raised(sample, years));

  it('warns where it starts from a shock, or its drift begins in one', () => {
    expect(messages(method, withShock([2012]))[1]).toMatch(/2012 stood far above.*shocks: EXCLUDE/);
    const early = clean.map((sample) => raised(sample, [1974], 1.5));
    expect(messages(method, early)[1]).toMatch(/1974, the first year fitted/);
  });

  it('is silent on clean data, on a shock long past, and on one that is excluded', () => {
    const excluded = withShock([2012]).map((sample) => ({ ...sample, excludedYears: [2012] }));
    for (const samples of [clean, withShock([1990]), excluded])
      expect(messages(method, samples)).toEqual([undefined, undefined]);
  });
});

it("a group method warns of the other sex's shock", () => {
  const samples = [clean[0], raised(clean[1], [2012])];
  expect(messages('LI_LEE', samples)[0]).toMatch(/takes its drift from the group/);
});
