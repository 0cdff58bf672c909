// Takes a fingerprint of what the server computes: every value of the enums below, on the sample data, and the shape
// of every kind of stored result. A new method, measure or rule is picked up from the schema.
import pg from 'pg';
import { unpack } from '../../dist/src/store/binary.js';
import { openEmbeddedPostgres } from '../../dist/src/store/embedded/index.js';
import { dataFolder, removeFolder, startServer } from '../support/server.js';

const WARNINGS = 'warnings { code }';
const BOUNDS = 'value lower upper';
const SERIES = `rates { values } lifeExpectancy { value } lifeTable(year: 2012) { rows { ax qx ex } } ${WARNINGS}`;
const OLD_AGES = 'from: 1993, minAge: 70, maxAge: 89';
const MEASURE_ARGUMENTS = { SURVIVAL: 'toAge: 85', ANNUITY: 'interest: 0.02' };

const series = (input, fields = SERIES) =>
  `population(country: "DNK", sex: FEMALE) { series(${input}) { ${fields} } }`;
const ALL_AGES = 'from: 1993, ageGroups: ABRIDGED';
const model = (input, fields, ages = OLD_AGES) => series(ages, `model(${input}) { ${fields} ${WARNINGS} }`);
const forecast = (options, fields = `lifeExpectancy { ${BOUNDS} }`) =>
  `forecast(horizon: 2, options: { ${options} }) { ${fields} ${WARNINGS} }`;
const leeCarter = (options, fields) => model(`method: LEE_CARTER, options: { ${options} }`, fields);
const METHOD_FORECAST = forecast('', `rates { values } lifeExpectancy { ${BOUNDS} }`);

/** For each enum, the selection that shows what one of its values does. Of several, the first that is accepted. */
const BY_ENUM = {
  AgeGrouping: (value) => series(`from: 2008, ageGroups: ${value}`),
  Separation: (value) => series(`from: 2008, ageGroups: ABRIDGED, separation: ${value}`),
  OutlierRule: (value) => series(`from: 2000, outliers: ${value}, fill: INTERPOLATE`),
  Fill: (value) => series(`from: 2008, fill: ${value}`),
  MortalityLaw: (value) => series(`from: 2011, closing: { law: ${value} }`),
  Smoothing: (value) => series(`${OLD_AGES}, smoothing: ${value}`),
  ShockRule: (value) => series(`from: 2000, shocks: ${value}`, `shockYears ${SERIES}`),
  StandardPopulation: (value) =>
    series('from: 2011', `indicator(input: { measure: STANDARDISED_RATE, standard: ${value} }) { value }`),
  InfantRule: (value) => series(`from: 2011, infantRule: ${value}`),
  Measure: (value) =>
    series(
      'from: 2011',
      `indicator(input: { measure: ${value}, ${MEASURE_ARGUMENTS[value] ?? ''} }) { value }`,
    ),
  Method: (value) => [
    model(`method: ${value}`, METHOD_FORECAST),
    model(`method: ${value}`, METHOD_FORECAST, ALL_AGES),
    model(`method: ${value}, options: { group: ["DNK:FEMALE", "DNK:MALE"] }`, METHOD_FORECAST, ALL_AGES),
  ],
  Adjustment: (value) => leeCarter(`adjust: ${value}`, 'terms { index { value } }'),
  ResidualKind: (value) => leeCarter('', `residuals(kind: ${value}) { values }`),
  JumpOff: (value) => leeCarter('', forecast(`jumpOff: ${value}`)),
  TimeSeriesKind: (value) =>
    ['', 'p: 1, d: 1, q: 0'].map((order) =>
      leeCarter('', forecast(`periodIndex: { kind: ${value}, ${order} }`)),
    ),
  Uncertainty: (value) => leeCarter('', forecast(`uncertainty: [${value}]`)),
};

const OTHERS = {
  pooling: series('from: 2011, pooledWith: ["DNK:MALE"]'),
  'pooled years': series('from: 2008, poolYears: 3', 'lifeExpectancy { value }'),
  'bounds of observations': series('from: 2011', `lifeExpectancy { ${BOUNDS} }`),
  decomposition: series('from: 2011', 'decomposition(year: 2012, againstYear: 2011) { difference }'),
  'excess deaths': series(
    'from: 1993, to: 2010, minAge: 70',
    `model(method: LEE_CARTER) { ${forecast('', 'excessDeaths { expected lower }')} }`,
  ),
  comparison: `comparison(input: { populations: ["DNK:FEMALE"], series: { ${OLD_AGES} }, model: { method: LEE_CARTER },
    years: [2012, 2013] }) { rows { points { ${BOUNDS} } } }`,
  'cohort table': leeCarter('', forecast('', 'lifeTable(year: 2013, basis: COHORT) { rows { ex } }')),
  'bounds of rates': leeCarter('', forecast('', 'rates { lower upper } indexes { points { lower upper } }')),
  simulation: leeCarter(
    '',
    forecast('', 'simulation(input: { paths: 200 }) { fans { points { mean lower } } }'),
  ),
  validation: `validation(input: { populations: ["DNK:FEMALE"], series: { ${OLD_AGES} }, models: [{ method: LEE_CARTER }],
    horizon: 2, paths: 100, firstJumpOff: 2009 }) { scores { meanAbsoluteError intervalScore logRateMeanAbsoluteError } }`,
};

/** Each leaf with the names of the fields above it. The items of a list share one path. */
function* leaves(value, path = '') {
  if (Array.isArray(value)) for (const item of value) yield* leaves(item, path);
  else if (value instanceof Map) yield* leaves([...value.values()], path);
  else if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) yield [path, value];
  else
    for (const [name, field] of Object.entries(value)) yield* leaves(field, path ? `${path}.${name}` : name);
}

/** One figure for many numbers. The root lets small rates count beside large ones, and the weight makes order count. */
function digest(values) {
  if (values.some((value) => typeof value === 'string')) return values.toSorted().join(' ');
  const sum = values.reduce(
    (total, value, i) => total + (1 + i / values.length) * Math.sqrt(Math.abs(value)),
    0,
  );
  return Number(sum.toPrecision(10));
}

async function answerFigures(server, name, [selection, ...others]) {
  const { data, errors } = await server.ask(`{ ${selection} }`, {}, { admin: true });
  if (errors) {
    // Some values need data or arguments that these cases lack. Any other error is a fault of the case.
    if (errors[0].extensions.code !== 'BAD_USER_INPUT') throw new Error(`${name}: ${errors[0].message}`);
    return others.length > 0 ? answerFigures(server, name, others) : [[name, 'refused']];
  }
  const byPath = new Map();
  for (const [path, value] of leaves(data)) byPath.set(path, [...(byPath.get(path) ?? []), value]);
  return [...byPath].map(([path, values]) => [
    `${name}: ${path.split('.').slice(-2).join('.')}`,
    digest(values),
  ]);
}

async function storedShapes(url) {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client
    .query(
      `SELECT split_part(key, ' ', 1) AS name, value FROM graunt.memo
       UNION ALL SELECT kind, value FROM graunt.run_part JOIN graunt.run ON id = run ORDER BY name`,
    )
    .finally(() => client.end());
  const fields = new Map(rows.map(({ name }) => [name, new Set()]));
  for (const { name, value } of rows)
    for (const [path] of leaves(unpack(value))) fields.get(name).add(path.split('.').at(-1));
  return [...fields].map(([name, names]) => [`stored fields of ${name}`, [...names].sort().join(' ')]);
}

async function askAll(server) {
  const valuesOf = async (name) =>
    (await server.data(`{ __type(name: "${name}") { enumValues { name } } }`)).__type.enumValues.map(
      (each) => each.name,
    );
  const cases = Object.entries(OTHERS);
  for (const [name, select] of Object.entries(BY_ENUM))
    for (const value of await valuesOf(name)) cases.push([`${name} ${value}`, select(value)]);
  const figures = await Promise.all(
    cases.map(([name, selection]) => answerFigures(server, name, [selection].flat())),
  );
  return [...figures.flat(), ['kinds of run', (await valuesOf('RunKind')).join(' ')]];
}

export async function takeFigures() {
  const dataDir = await dataFolder({ sample: true });
  const postgres = await openEmbeddedPostgres(dataDir);
  try {
    const server = await startServer({ dataDir, env: { GRAUNT_THREADS: '1' } });
    // A server has stored all its results by the time it stops.
    const answers = await askAll(server).finally(server.stop);
    return Object.fromEntries([...answers, ...(await storedShapes(postgres.url))]);
  } finally {
    await postgres.close();
    removeFolder(dataDir);
  }
}
