import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MIGRATIONS } from '../../migrations/index.js';

it('lists every migration in the folder, oldest first', () => {
  const timestamps = readdirSync('migrations').flatMap((name) => /^\d+/.exec(name) ?? []);
  expect(MIGRATIONS.map((Migration) => /\d+$/.exec(new Migration().name)[0])).toEqual(timestamps.sort());
});
