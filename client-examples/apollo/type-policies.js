// Type policies for Apollo Client. Copy this file into your project, and use `new InMemoryCache({ typePolicies })`.
//
// Most of Graunt's objects have no id. By default Apollo replaces such an object, or a list of them, with each new
// answer, so `lifeExpectancy { value }` and `lifeExpectancy { lower }` evict each other and are fetched again. But
// the same field with the same arguments always gives the same object, so here the answers are merged.

/** The fields that hold objects, for each type that the cache identifies. `npm run generate` rewrites this table. */
const OBJECT_FIELDS = {
  Country: ['population', 'populations'],
  Forecast: [
    'decomposition',
    'excessDeaths',
    'indexes',
    'indicator',
    'lifeExpectancy',
    'lifeTable',
    'model',
    'rates',
    'ratioTo',
    'settings',
    'simulation',
    'warnings',
  ],
  ImportedPopulation: ['lifeExpectancies'],
  Model: [
    'constants',
    'diagnostics',
    'fitted',
    'forecast',
    'residuals',
    'series',
    'settings',
    'terms',
    'warnings',
  ],
  Population: ['ages', 'country', 'revision', 'revisions', 'series'],
  Query: [
    'comparison',
    'countries',
    'country',
    'findCountries',
    'findPopulations',
    'forecast',
    'methods',
    'model',
    'population',
    'populations',
    'run',
    'series',
    'validation',
  ],
  Series: [
    'ages',
    'deaths',
    'decomposition',
    'exposures',
    'indicator',
    'lifeExpectancy',
    'lifeTable',
    'model',
    'population',
    'rates',
    'ratioTo',
    'revision',
    'warnings',
  ],
  ValidationCell: ['points', 'population'],
};

const isObject = (value) => typeof value === 'object' && value !== null;

/** Whether they are equal wherever both have a value. If not, the data have changed between the two answers. */
function agree(existing, incoming) {
  if (!isObject(existing) || !isObject(incoming)) return existing === undefined || existing === incoming;
  if (Array.isArray(incoming) && incoming.length !== existing.length) return false;
  return Object.keys(incoming).every((key) => agree(existing[key], incoming[key]));
}

/** Merges objects by field, and lists by position. */
function combine(existing, incoming, helpers) {
  const { isReference, mergeObjects } = helpers;
  if (!isObject(existing) || !isObject(incoming)) return incoming;
  if (Array.isArray(incoming)) return incoming.map((item, i) => combine(existing[i], item, helpers));
  if (isReference(existing) && isReference(incoming)) return incoming;
  // One of the two queries left out the id.
  if (isReference(existing) || isReference(incoming)) return mergeObjects(existing, incoming);
  const fields = Object.entries(incoming).map(([key, value]) => [
    key,
    combine(existing[key], value, helpers),
  ]);
  return { ...existing, ...Object.fromEntries(fields) };
}

const merge = (existing, incoming, helpers) =>
  agree(existing, incoming) ? combine(existing, incoming, helpers) : incoming;

export const typePolicies = {
  ...Object.fromEntries(
    Object.entries(OBJECT_FIELDS).map(([type, fields]) => [
      type,
      { fields: Object.fromEntries(fields.map((field) => [field, { merge }])) },
    ]),
  ),
  // Its deprecated `id` is the population's, and is the same in the reports of different imports.
  ImportedPopulation: { keyFields: false },
};
