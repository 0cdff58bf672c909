// Times a search, a forecast and the dashboard on a server with 10,000 populations, beside one with twelve.
// Usage: npm run bench:portal. It needs Chromium: set CHROMIUM if that is not /usr/bin/chromium.
import { rmSync } from 'node:fs';
import { chromium } from 'playwright-core';
import type { ReadPopulation } from '../../src/import/types.js';
import { median, range, vector } from '../../src/math/vectors.js';
import { singleAgesTo } from '../../src/mortality/ages.js';
import { SEXES } from '../../src/mortality/population.js';
import { openDatabase } from '../../src/store/database.js';
import { saveImport } from '../../src/store/save-import.js';
import { reportTargets, timed } from '../measure.js';
import { scratchFolder, type ScratchServer, scratchServer } from '../server.js';
import { madeUpPopulation, madeUpRate } from './made-up.js';

const TARGETS = { slowestSearchMs: 50, forecastRatio: 1.15, firstChartMs: 2000 };
const REGIONS = { few: 4, many: 3334 };
const REGIONS_PER_IMPORT = 500;
const YEARS = range(2000, 2019);
const AGES = singleAgesTo(100);
const REPEATS = 21;

const PAGE = 'totalCount pageInfo { endCursor } nodes';
const SEARCHES = [
  `{ findCountries { ${PAGE} { code name } } }`,
  `{ findCountries(search: "ion 12") { ${PAGE} { code name } } }`,
  `{ findPopulations { ${PAGE} { id lastYear country { name } } } }`,
  `{ findPopulations(where: { search: "region", sexes: [MALE] }) { ${PAGE} { id lastYear country { name } } } }`,
];
const FORECAST = `query ($country: String!, $maxAge: Int) { population(country: $country, sex: FEMALE) {
  series(maxAge: $maxAge) { model(method: ENSEMBLE) { forecast(to: 2050) { lifeExpectancy { value lower upper } } } } } }`;

const populationsOf = (region: number): ReadPopulation[] =>
  SEXES.map((sex, position) => {
    const exposures = YEARS.map(() => vector(AGES.length, () => 100_000));
    const deaths = YEARS.map((year) =>
      vector(AGES.length, (age) => Math.round(100_000 * madeUpRate(3 * region + position, year, age))),
    );
    return madeUpPopulation(`R${region}`, `Region ${region}`, {
      sex,
      years: YEARS,
      ages: AGES,
      deaths,
      exposures,
    });
  });

async function fill(dataDir: string, regions: number): Promise<void> {
  const database = await openDatabase({ dataDir });
  try {
    for (let first = 1; first <= regions; first += REGIONS_PER_IMPORT) {
      const populations = range(first, Math.min(regions, first + REGIONS_PER_IMPORT - 1)).flatMap(
        populationsOf,
      );
      await saveImport(database.source, { populations, warnings: [] }, { merge: false, dryRun: false });
    }
  } finally {
    await database.close();
  }
}

async function medianMs(run: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < REPEATS) times.push(await timed(run));
  return median(times);
}

/** Each forecast has another oldest age, so none is in the memo. The servers take turns. */
async function forecastMs(servers: ScratchServer[]): Promise<number[]> {
  const times = servers.map((): number[] => []);
  for (const maxAge of range(100 - REPEATS + 1, 100)) {
    for (const [side, server] of servers.entries())
      times[side].push(await timed(() => server.ask(FORECAST, { country: 'R2', maxAge })));
  }
  return times.map(median);
}

/** From the address to a drawn forecast, with nothing in the browser's cache or in the memo. */
async function firstChartMs({ origin }: ScratchServer): Promise<number> {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  try {
    const times: number[] = [];
    for (const region of [3000, 3001, 3002]) {
      const page = await browser.newPage();
      const open = async (): Promise<void> => {
        await page.goto(`${origin}/?population=R${region}:MALE`);
        await page.locator('figure g[aria-description="Forecast"]').first().waitFor({ state: 'attached' });
      };
      times.push(await timed(open));
      await page.close();
    }
    return median(times);
  } finally {
    await browser.close();
  }
}

const folders = [scratchFolder(), scratchFolder()];
const servers: ScratchServer[] = [];
try {
  for (const [side, regions] of [REGIONS.few, REGIONS.many].entries()) {
    await fill(folders[side], regions);
    servers.push(await scratchServer(undefined, { GRAUNT_DATA_DIR: folders[side] }));
  }
  const portal = servers[1];
  const [fewForecastMs, manyForecastMs] = await forecastMs(servers);
  const searches: number[] = [];
  for (const query of SEARCHES) searches.push(await medianMs(() => portal.ask(query)));
  const chartMs = await firstChartMs(portal);
  // A change to the data makes the server read its catalog again.
  const catalogReloadMs = await timed(() => portal.ask('mutation { deleteCountry(code: "R1") }'));
  reportTargets(
    {
      slowestSearchMs: Math.max(...searches),
      fewForecastMs,
      manyForecastMs,
      forecastRatio: manyForecastMs / fewForecastMs,
      firstChartMs: chartMs,
      catalogReloadMs,
    },
    TARGETS,
  );
} finally {
  await Promise.all(servers.map(({ stop }) => stop()));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}
