import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { findFiles } from '../../bin/commands/import-files.js';
import { ProgressBar } from '../../bin/commands/terminal.js';
import { workplace } from '../import/command.js';
import { ACCOUNT, startHmdSite } from '../import/hmd-site.js';
import { DEATHS, EXPOSURES } from '../import/support.js';
import { startServer } from '../support/server.js';

const { folder, dataDir, run, write } = workplace();

beforeAll(() => {
  write({
    'download/SWE/STATS/Deaths_1x1.txt': DEATHS,
    'download/SWE/STATS/Exposures_1x1.txt': EXPOSURES,
    'download/notes.txt': 'Fetched on Monday.\n',
    'download/.git/Deaths_1x1.txt': '<html>',
    'a.csv': 'age,2000,2001\n0,10,8\n1+,50,55\n',
    'b.csv': 'age,2000,2001\n0,1000,1000\n1+,500,550\n',
    'later.csv': 'year,age,deaths,exposure\n2002,0,6,1000\n2002,1+,60,600\n',
    'broken.csv': 'year,age,deaths,exposure\n2002,0,six,1000\n',
  });
  mkdirSync(join(folder, 'empty'));
  // Windows lets only some users make links.
  if (process.platform === 'win32') return;
  symlinkSync('..', join(folder, 'download/SWE/loop'));
  symlinkSync('SWE/STATS/Deaths_1x1.txt', join(folder, 'download/same.txt'));
  symlinkSync('nowhere', join(folder, 'download/lost.csv'));
});

describe('graunt import, with no server', () => {
  it.each([
    [[], /nothing to import/],
    [['missing.csv'], /missing\.csv: there is no such file/],
    [['empty'], /empty: there are no files/],
    [['broken.csv', '--country', 'X'], /broken\.csv, line 2: "six" .* not a number/],
    [['later.csv', '--sex', 'other'], /FEMALE, MALE, TOTAL/],
  ])('refuses %j in one line, before it makes a database', async (args, message) => {
    const { code, stdout, stderr } = await run(['import', ...args]);
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^graunt: .*\n$/);
    expect(stderr).toMatch(message);
    expect(existsSync(dataDir)).toBe(false);
  });

  it('reads a folder, past hidden files, notes and loops of links, and prints a summary', async () => {
    const { code, stdout, stderr } = await run(['import', 'download']);
    expect(stdout).toBe(
      [
        'Population  Change   Years      Missing cells',
        'SWE:FEMALE  CREATED  2000-2001              0',
        'SWE:MALE    CREATED  2000-2001              0',
        'SWE:TOTAL   CREATED  2000-2001              0',
        '',
        '3 populations: 3 created.\n',
      ].join('\n'),
    );
    expect(code).toBe(0);
    expect(stderr).toMatch(/FILES_SKIPPED.*notes\.txt/);
    expect(stderr).toMatch(/will not add the sample/);
    expect(stderr).not.toMatch(/\.git|DUPLICATES|\r/);
  });
});

describe('graunt import, beside a server', () => {
  let server, site;
  beforeAll(async () => {
    [server, site] = await Promise.all([
      startServer({ dataDir, env: { GRAUNT_THREADS: '0' } }),
      startHmdSite(),
    ]);
  });
  afterAll(() => Promise.all([server.stop(), site.stop()]));

  it('has left the server the earlier import, and no sample', async () => {
    expect(await server.data('{ countries { code } }')).toEqual({ countries: [{ code: 'SWE' }] });
  });

  it('takes every override, merges, and stores nothing in a dry run', async () => {
    const stored = async () =>
      (
        await server.data(
          '{ country(code: "FUND") { name populations { id lastYear revisions { source } } } }',
        )
      ).country;
    const whose = ['--country', 'fund', '--sex', 'male', '--stratum', 'smokers'];
    const quantities = ['--quantity', 'exposures', '--quantity', 'a.csv=deaths'];
    await run(['import', 'a.csv', 'b.csv', ...quantities, ...whose, '--name', 'Our fund', '--source', 'Us']);
    const first = { id: 'FUND:MALE:smokers', lastYear: 2001, revisions: [{ source: 'Us' }] };
    expect(await stored()).toEqual({ name: 'Our fund', populations: [first] });

    const { stdout } = await run(['import', 'later.csv', ...whose, '--merge', '--dry-run']);
    expect(stdout).toMatch(/FUND:MALE:smokers +UPDATED +2000-2002[^]*nothing was stored/);
    expect((await stored()).populations).toEqual([first]);
  });

  it('downloads from the HMD, and never shows the password', async () => {
    const account = { HMD_URL: site.origin, HMD_USER: ACCOUNT.user };
    const { stdout, stderr } = await run(['import', '--hmd', 'swe'], {
      ...account,
      HMD_PASSWORD: ACCOUNT.password,
    });
    expect(stdout).toMatch(/3 unchanged/);
    expect(stdout + stderr).not.toContain(ACCOUNT.password);
    expect((await run(['import', '--hmd', 'swe'], account)).stderr).toMatch(/^graunt: .*HMD_PASSWORD.*\n$/);
  });
});

it.each([
  [['BIRTHS'], /Give one of DEATHS/],
  [['c.csv=DEATHS'], /none of the files/],
  [['DEATHS', 'RATES'], /two quantities/],
])('the quantities %j are refused', (quantities, message) => {
  expect(() => findFiles([join(folder, 'a.csv')], { quantity: quantities })).toThrow(message);
});

it('the progress bar is redrawn on one line of a terminal, and leaves it empty', () => {
  vi.stubEnv('TERM', 'xterm');
  const written = [];
  const bar = new ProgressBar({ isTTY: true, columns: 80, write: (text) => written.push(text) });
  bar.stage('Reading')(1, 2);
  bar.clear();
  expect(written).toEqual([`\r\x1b[KReading [${'#'.repeat(15)}${'.'.repeat(15)}] 50%`, '\r\x1b[K']);
});
