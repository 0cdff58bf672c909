import { Command } from 'commander';
import { expect, it } from 'vitest';
import { addAllSettings } from '../../bin/settings.js';
import { LIMITS } from '../../src/engine/limits.js';
import { textOf } from './pages.js';

const page = textOf('docs/settings.md');
const rows = new Map(
  [...page.matchAll(/^\| `([A-Z_]+)` +\|(.*?)\|/gm)].map(([, name, cell]) => [name, cell.trim()]),
);

it("the page on settings lists every one of the server's settings, and no other", () => {
  const variables = addAllSettings(new Command()).options.map(({ envVar }) => envVar);
  expect([...rows.keys()]).toEqual(variables);
});

it('it gives the default of every limit', () => {
  for (const { variable, defaultValue } of Object.values(LIMITS))
    expect(rows.get(variable), variable).toBe(defaultValue.toLocaleString('en'));
});
