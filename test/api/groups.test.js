import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { askModel, refusalOf, seriesField, valuesOf } from '../support/selections.js';
import { startServer } from '../support/server.js';
import { danishAs } from '../support/tables.js';

/** Denmark with other levels and waves. `keeps` chooses its rows. */
const neighbour = (country, phase, keeps = () => true) =>
  danishAs(country, (row) =>
    keeps({ ...row, age: parseInt(row.age) })
      ? { ...row, deaths: row.deaths * (1 + 0.05 * phase + 0.02 * Math.sin(phase + row.year ** 2)) }
      : null,
  );

let server;
beforeAll(async () => {
  server = await startServer();
  await server.upload(neighbour('EAST', 1));
  await server.upload(neighbour('SHORT', 2, ({ year }) => year >= 1980 && year <= 2010 && year !== 1990));
  await server.upload(neighbour('OLD', 3, ({ age, year }) => age >= 60 && year < 1980));
});
afterAll(() => server.stop());

const GROUPED = 'ageGroups: ABRIDGED, maxAge: 90';
const METHODS = ['LI_LEE', 'PRODUCT_RATIO'];
const model = (...parts) => askModel(server, ...parts);
const among = (method, ...group) => `${method}, options: {group: ${JSON.stringify(group)}}`;
const EXPECTANCY = 'forecast(horizon: 10) { lifeExpectancy { year value } }';
const messagesOf = ({ warnings }) =>
  warnings.filter(({ code }) => code === 'GROUP_CUT').map(({ message }) => message);

describe('members that differ', () => {
  it.each(METHODS)(
    'are cut to the years that they share by %s, which names the one that limits them',
    async (method) => {
      const fields = `firstYear lastYear warnings { code message } ${EXPECTANCY}`;
      const cut = await model('DNK:MALE', GROUPED, among(method, 'SHORT:MALE', 'EAST:MALE'), fields);
      expect(messagesOf(cut)).toEqual([
        'The group is cut to what its members share: the data of SHORT:MALE start in 1980.',
        'The group is cut to what its members share: the data of SHORT:MALE end in 2010.',
        'SHORT:MALE has no data for 1990, so the whole group leaves those years out.',
      ]);
      const settings = `from: 1980, to: 2010, excludeYears: [1990], ${GROUPED}`;
      const asked = await model('DNK:MALE', settings, among(method, 'SHORT:MALE', 'EAST:MALE'), fields);
      expect(cut).toEqual({ ...asked, warnings: cut.warnings, firstYear: 1980, lastYear: 2010 });
      expect(messagesOf(asked)).toEqual([]);
    },
  );

  it('are cut to the ages that they share', async () => {
    const fields = 'ageProfile warnings { code message }';
    const pensioners = await model('DNK:MALE', '', among('LI_LEE', 'OLD:MALE'), fields);
    expect(pensioners.ageProfile).toHaveLength(40);
    expect(messagesOf(pensioners)).toContainEqual(expect.stringContaining('OLD:MALE start at age 60'));
    // Finland's last age is closed, and Denmark's open.
    const nordic = await model('DNK:MALE', 'from: 2000', among('PRODUCT_RATIO', 'FIN:MALE'), fields);
    expect(messagesOf(nordic)).toEqual([expect.stringMatching(/cut to the ages 0 to 98\+, since FIN:MALE/)]);
  });

  it('stay out of the default Bayesian group where they would cut its years or ages', async () => {
    const { settings } = await model(
      'DNK:MALE',
      GROUPED,
      'BAYESIAN_LIFE_EXPECTANCY',
      'settings { name value }',
    );
    expect(settings).toContainEqual({ name: 'group', value: 'DNK:MALE, EAST:MALE, FIN:MALE' });
  });

  it.each([
    [
      '',
      ['SHORT:MALE', 'OLD:MALE'],
      /share no year: the data of SHORT:MALE start in 1980; .*OLD:MALE end in 1979/,
    ],
    ['from: 1990', ['OLD:MALE'], /group: There are no years.*name a group without OLD:MALE/],
    ['', ['FIN:MALE'], /FIN:MALE has rates only/],
    ['', ['DNK:MALE'], /2 to 250 populations/],
    ['', ['DNK:MEN'], /group: there is no population "DNK:MEN"/],
  ])('are refused where nothing can be fitted (%s %j)', async (settings, group, advice) => {
    const refusal = await refusalOf(model('DNK:MALE', settings, among('LI_LEE', ...group), 'firstYear'));
    expect(refusal).toMatch(/^BAD_USER_INPUT/);
    expect(refusal).toMatch(advice);
  });
});

describe.each(METHODS)('%s', (method) => {
  it('fits a group once, whichever member asks and in whatever order it names the others', async () => {
    const group = ['DNK:FEMALE', 'EAST:FEMALE', 'SHORT:FEMALE'];
    const misses = [];
    for (const [i, member] of group.entries()) {
      const order = [...group.slice(i), ...group.slice(0, i)];
      const fields = `model(method: ${among(method, ...order)}) { terms { index { value } } }`;
      const { errors, extensions } = await server.ask(`{ ${seriesField(member, GROUPED, fields)} }`);
      expect(errors).toBeUndefined();
      misses.push(extensions.memo.misses);
    }
    expect(misses[0]).toBeGreaterThan(0);
    expect(misses.slice(1)).toEqual([0, 0]);
  });

  it("gives members' paths common shocks under one seed, so that their gap is far surer than either", async () => {
    async function paths(population, seed) {
      const fields = `forecast(horizon: 30) { simulation(input: {paths: 100, samplePaths: 100, seed: ${seed}}) { fans { samples } } }`;
      const { forecast } = await model(population, GROUPED, among(method, 'DNK:MALE', 'EAST:MALE'), fields);
      return forecast.simulation.fans[0].samples.map((path) => path[29]);
    }
    const [own, same, other] = await Promise.all([
      paths('DNK:MALE', 1),
      paths('EAST:MALE', 1),
      paths('EAST:MALE', 2),
    ]);
    const widthOfGap = (theirs) => {
      const gaps = own.map((value, path) => value - theirs[path]).sort((a, b) => a - b);
      return gaps[89] - gaps[10];
    };
    expect(widthOfGap(same)).toBeLessThan(0.3 * widthOfGap(other));
  });

  it('gives the sex ratio as the ratio of the two forecasts', async () => {
    const cells = 'ages: [20, 70], years: [2042]';
    const fields = `forecast(horizon: 30) { rates(${cells}) { values } ratioTo(population: "DNK:FEMALE", ${cells}) { values } }`;
    const [men, women] = await Promise.all(
      ['DNK:MALE', 'DNK:FEMALE'].map(async (id) => (await model(id, GROUPED, method, fields)).forecast),
    );
    const ratios = men.rates.values[0].map((rate, x) => rate / women.rates.values[0][x]);
    expect(men.ratioTo.values).toEqual([ratios]);
    expect(Math.min(...ratios)).toBeGreaterThan(1.2);
  });
});

it("an id fixes every member's revision", async () => {
  await server.upload(neighbour('REVISED', 4));
  const fields = 'id forecast(horizon: 10) { id lifeExpectancy { value } }';
  const ask = () => model('DNK:MALE', GROUPED, among('LI_LEE', 'REVISED:MALE'), fields);
  const before = await ask();
  await server.upload(neighbour('REVISED', 5));
  const after = await ask();
  expect(after.id).not.toBe(before.id);
  expect(after.forecast.lifeExpectancy).not.toEqual(before.forecast.lifeExpectancy);

  // A new horizon is computed afresh, so the old answer does not come from the memo.
  const reopened = await server.data(
    `query ($model: ID!, $forecast: ID!) {
      model(id: $model) { forecast(horizon: 9) { lifeExpectancy { value } } }
      forecast(id: $forecast) { id lifeExpectancy { value } } }`,
    { model: before.id, forecast: before.forecast.id },
  );
  expect(reopened.forecast).toEqual(before.forecast);
  expect(reopened.model.forecast.lifeExpectancy).toEqual(before.forecast.lifeExpectancy.slice(0, 9));
});

it.each([...METHODS, 'BAYESIAN_LIFE_EXPECTANCY'])(
  'a grid of %s cuts every member at the jump-off year',
  async (method) => {
    const settings = `${GROUPED}, outliers: DROP, fill: INTERPOLATE`;
    const { validation } = await server.data(`{ validation(input: {
    populations: ["DNK:MALE", "EAST:MALE"], series: {${settings}}, models: [{method: ${among(method, 'DNK:MALE', 'EAST:MALE')}}],
    firstJumpOff: 2000, lastJumpOff: 2000, horizon: 10, paths: 0 }) { cells { failure points { value: forecast } } } }`);
    for (const [i, population] of ['DNK:MALE', 'EAST:MALE'].entries()) {
      const { forecast } = await model(
        population,
        `to: 2000, ${settings}`,
        among(method, 'DNK:MALE', 'EAST:MALE'),
        EXPECTANCY,
      );
      expect(validation.cells[i].failure).toBeNull();
      expect(valuesOf(validation.cells[i].points)).toEqual(valuesOf(forecast.lifeExpectancy));
    }
  },
);
