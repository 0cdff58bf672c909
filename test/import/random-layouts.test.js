// A population that is written in a random layout comes back the same, or is refused.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../src/common/input-error.js';
import { file, lines, read, workbook } from './support.js';

const language = (names, sexes, quantities, single, open) => ({ names, sexes, quantities, single, open });
const KNOWN = [
  language(['Year', 'Age', 'Sex'], ['Females', 'Males'], ['Deaths', 'Exposure'], '#', '#+'),
  language(
    ['Time', 'Age group', 'Gender'],
    ['Women', 'Men'],
    ['Deaths', 'Mean population'],
    '# years',
    '# years and over',
  ),
  language(
    ['Jahr', 'Alter', 'Geschlecht'],
    ['weiblich', 'm\ufffdnnlich'],
    ['SterbefÃ¤lle', 'Durchschnittsbevölkerung'],
    '#-Jährige',
    '# Jahre und älter',
  ),
  language(
    ['Année', 'Âge', 'Sexe'],
    ['Femmes', 'Hommes'],
    ['Décès', 'Population moyenne'],
    '# ans',
    '# ans ou plus',
  ),
  language(
    ['Año', 'Edad', 'Sexo'],
    ['Mujeres', 'Hombres'],
    ['Defunciones', 'Población media'],
    '# años',
    '# y más años',
  ),
  language(
    ['Anno', 'Età', 'Sesso'],
    ['Femmine', 'Maschi'],
    ['Decessi', 'Popolazione media'],
    '# anni',
    '# anni e più',
  ),
  language(
    ['Ano', 'Idade', 'Sexo'],
    ['Mulheres', 'Homens'],
    ['Óbitos', 'População média'],
    '# anos',
    '# e mais anos',
  ),
  language(
    ['Perioden', 'Leeftijd', 'Geslacht'],
    ['Vrouwen', 'Mannen'],
    ['Overledenen', 'Gemiddelde bevolking'],
    '# jaar',
    '# jaar of ouder',
  ),
  language(
    ['år', 'alder', 'køn'],
    ['Kvinder', 'Mænd'],
    ['Døde', 'Middelfolketal'],
    '# år',
    '# år og derover',
  ),
];
const UNKNOWN_WORDS = {
  sexes: ['Nő', 'Férfi'],
  open: '# éves és idősebb',
  quantities: ['Halálozás', 'Népesség'],
};

const [YEARS, AGES] = [
  [2019, 2020, 2021],
  [80, 81, 82, 83],
];
const SIZES = { year: YEARS.length, age: AGES.length, sex: 2, quantity: 2 };
const DIMENSIONS = Object.keys(SIZES);

/** No two figures are alike, and some deaths look like years. */
const figure = ({ year, age, sex, quantity }, base) =>
  (quantity === 0 ? base : 10 * base) + 131 * year + 17 * age + 59 * sex;

const layouts = fc.record({
  words: fc.constantFrom(...KNOWN),
  order: fc.shuffledSubarray(DIMENSIONS, { minLength: 4 }),
  places: fc.record({
    year: fc.constantFrom('column', 'heading', 'label', 'file'),
    age: fc.constantFrom('column', 'column', 'heading'),
    sex: fc.constantFrom('column', 'heading', 'label', 'file'),
    quantity: fc.constantFrom('column', 'heading', 'label', 'file'),
  }),
  isMerged: fc.boolean(),
  isCarried: fc.boolean(),
  hasNames: fc.boolean(),
  hasNotes: fc.boolean(),
  repeatsHeadings: fc.boolean(),
  format: fc.constantFrom(';', '\t', ',', 'xlsx'),
  base: fc.constantFrom(300, 1900),
});

const combinations = (dimensions) =>
  dimensions.reduce(
    (all, name) =>
      all.flatMap((each) => Array.from({ length: SIZES[name] }, (_, at) => ({ ...each, [name]: at }))),
    [{}],
  );

function filesOf({
  words,
  order,
  places,
  isMerged,
  isCarried,
  hasNames,
  hasNotes,
  repeatsHeadings,
  format,
  base,
}) {
  const text = (name, at) =>
    ({
      year: YEARS[at],
      age: (at === AGES.length - 1 ? words.open : words.single).replace('#', AGES[at]),
      sex: words.sexes[at],
      quantity: words.quantities[at],
    })[name];
  const [inColumns, inHeadings, inLabels, inFiles] = ['column', 'heading', 'label', 'file'].map((place) =>
    order.filter((name) => places[name] === place),
  );
  /** A label that repeats the one before it may be left out, unless it is the innermost. */
  const cell = (all, at, names, depth, isSparing) => {
    const isRepeat = at > 0 && names.slice(0, depth + 1).every((name) => all[at][name] === all[at - 1][name]);
    return isSparing && isRepeat ? null : text(names[depth], all[at][names[depth]]);
  };
  const [across, down] = [combinations(inHeadings), combinations(inColumns)];
  const corner = inColumns.map((name) =>
    hasNames ? [...words.names, 'Indicator'][DIMENSIONS.indexOf(name)] : null,
  );
  const headings =
    inHeadings.length === 0
      ? [[...corner, 'Value']]
      : inHeadings.map((_, depth) => [
          ...corner.map((name) => (depth === inHeadings.length - 1 ? name : null)),
          ...across.map((__, at) => cell(across, at, inHeadings, depth, isMerged)),
        ]);
  return combinations(inFiles).map((ofFile, number) => {
    const rows =
      inFiles.length > 0 ? [[inFiles.map((name) => text(name, ofFile[name])).join(' - ')], []] : [];
    combinations(inLabels).forEach((ofBlock, block) => {
      const labels = inLabels.map((name) => [text(name, ofBlock[name])]);
      rows.push(
        ...(repeatsHeadings ? [...labels, ...headings] : [...(block === 0 ? headings : []), ...labels]),
      );
      down.forEach((ofRow, at) => {
        const figures = across.map((ofColumn) =>
          figure({ ...ofFile, ...ofBlock, ...ofRow, ...ofColumn }, base),
        );
        rows.push([...inColumns.map((_, depth) => cell(down, at, inColumns, depth, isCarried)), ...figures]);
      });
    });
    if (hasNotes) rows.push([], ['Source: an office'], ['Last updated 1 January 2024']);
    const content =
      format === 'xlsx' && across.length < 22
        ? workbook({ Data: rows })
        : lines(rows.map((row) => row.join(format === 'xlsx' ? ';' : format)));
    return file(`table${number}`, content);
  });
}

async function outcomeOf(layout) {
  const result = await read(filesOf(layout), { country: 'X' }).catch((error) => error);
  if (result instanceof InputError) return result.message;
  if (result instanceof Error) throw result;
  expect(result.ids).toEqual(['X:FEMALE', 'X:MALE']);
  result.ids.forEach((id, sex) => {
    const [deaths, exposures] = [0, 1].map((quantity) =>
      YEARS.map((_, year) => AGES.map((__, age) => figure({ year, age, sex, quantity }, layout.base))),
    );
    expect(result[id]).toMatchObject({ years: YEARS, ages: ['80', '81', '82', '83+'], deaths, exposures });
  });
  return 'read';
}

const options = { seed: Number(process.env.SEED ?? 17), numRuns: Number(process.env.RUNS ?? 150) };

it('in known words it comes back the same, and is seldom refused', async () => {
  const refusals = [];
  await fc.assert(
    fc.asyncProperty(layouts, async (layout) => {
      const outcome = await outcomeOf(layout);
      // With no label at its left, a row of figures can pass for a row of years.
      if (outcome !== 'read' && Object.values(layout.places).includes('column'))
        refusals.push([outcome, layout]);
    }),
    options,
  );
  expect(refusals.length, JSON.stringify(refusals.slice(0, 3))).toBeLessThan(options.numRuns / 20);
}, 60_000);

it('with an unknown word beside its figures it is refused', async () => {
  await fc.assert(
    fc.asyncProperty(layouts, fc.constantFrom(...Object.keys(UNKNOWN_WORDS)), async (layout, part) => {
      const words = { ...layout.words, [part]: UNKNOWN_WORDS[part] };
      expect(await outcomeOf({ ...layout, words })).not.toBe('read');
    }),
    options,
  );
}, 60_000);
