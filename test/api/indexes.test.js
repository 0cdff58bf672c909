import { afterAll, beforeAll, expect, it } from 'vitest';
import { askModel, refusalOf } from '../support/selections.js';
import { startServer } from '../support/server.js';

let server;
beforeAll(async () => (server = await startServer()));
afterAll(() => server.stop());

async function forecast(settings, options, fields, method = 'LEE_CARTER') {
  const selection = `forecast(horizon: 30, options: {${options}}) { ${fields} }`;
  return (await askModel(server, 'DNK:FEMALE', settings, method, selection)).forecast;
}

// The process, its AIC, and the index in 2042 between its 80% bounds.
it.each([
  [
    '{kind: ARIMA, p: 0, d: 1, q: 0, constant: true}',
    'ARIMA(0,1,0) with drift',
    235.566,
    [-149.96, -113.73, -77.493],
  ],
  [
    '{kind: ARIMA, p: 1, d: 1, q: 0, constant: true}',
    'ARIMA(1,1,0) with drift',
    231.08,
    [-136.33, -111.89, -87.446],
  ],
  [
    '{kind: ARIMA, p: 0, d: 1, q: 1, constant: true}',
    'ARIMA(0,1,1) with drift',
    232.287,
    [-133.66, -110.32, -86.975],
  ],
  [
    '{kind: ARIMA, p: 2, d: 1, q: 0, constant: true}',
    'ARIMA(2,1,0) with drift',
    232.998,
    [-138.37, -112.38, -86.393],
  ],
  ['{kind: ARIMA, p: 0, d: 2, q: 2, constant: false}', 'ARIMA(0,2,2)', 227.608, [-266.55, -183.64, -100.73]],
  ['{kind: AUTO_ARIMA}', 'ARIMA(1,1,0) with drift', 231.08, [-136.33, -111.89, -87.446]],
  ['{kind: ETS}', 'ETS(A,A,N)', null, [-258.42, -182.41, -106.39]],
])('%s gives the figures of R forecast 8.20 for Danish women', async (choice, process, aic, in2042) => {
  const options = `periodIndex: ${choice}, uncertainty: [INNOVATION]`;
  const [index] = (
    await forecast('fill: INTERPOLATE', options, 'indexes { process aic points { lower value upper } }')
  ).indexes;
  expect(index.process).toBe(process);
  if (aic) expect(index.aic).toBeCloseTo(aic, 2);
  // R's search for ETS stops a little short of the peak.
  const digits = aic ? 1 : 0;
  expect(Object.values(index.points[29])).toEqual(in2042.map((figure) => expect.closeTo(figure, digits)));
});

it.each(['{kind: ARIMA, p: 1, d: 1, q: 1}', '{kind: ETS}', '{kind: ARFIMA}'])(
  'paths of %s have the analytic bounds',
  async (choice) => {
    const { rates, simulation } = await forecast(
      'minAge: 60',
      `periodIndex: ${choice}`,
      `rates(ages: [70], years: [2042]) { lower upper }
      simulation(input: {paths: 3000, indicators: [{measure: DEATH_RATE, age: 70}]}) { fans { points { lower upper } } }`,
    );
    const { lower, upper } = simulation.fans[0].points[29];
    const width = Math.log(upper / lower);
    expect(Math.abs(Math.log(lower / rates.lower[0][0]))).toBeLessThan(0.04 * width);
    expect(Math.abs(Math.log(upper / rates.upper[0][0]))).toBeLessThan(0.04 * width);
  },
);

it('gives each period index and the cohort index the process that was chosen for it', async () => {
  const options = 'periodIndex: {kind: ARIMA, d: 1, q: 1}, cohortIndex: {kind: ARIMA, p: 2, constant: false}';
  const { indexes } = await forecast('minAge: 60', options, 'indexes { name process }', 'CBD_M6');
  expect(indexes.map(({ name, process }) => `${name}: ${process}`)).toEqual([
    'k1: ARIMA(0,1,1) with drift',
    'k2: ARIMA(0,1,1) with drift',
    'g: ARIMA(2,0,0) with zero mean',
  ]);
});

it('falls back on a short index and says so, but refuses an order that it is too short for', async () => {
  const ask = (choice) => forecast('from: 2008', `periodIndex: ${choice}`, 'warnings { code message }');
  expect((await ask('{kind: AUTO_ARIMA}')).warnings).toContainEqual({
    code: 'INDEX_FALLBACK',
    message: expect.stringContaining('AUTO_ARIMA was replaced by Random walk with drift'),
  });
  expect(await refusalOf(ask('{kind: ARIMA, p: 2, d: 1, q: 2}'))).toMatch(
    /^BAD_USER_INPUT: ARIMA\(2,1,2\) with drift needs an index of at least 7 values, and this one has 5/,
  );
});
