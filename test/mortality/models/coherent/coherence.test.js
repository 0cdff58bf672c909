import { describe, expect, it } from 'vitest';
import { dot, mean, sortedQuantile } from '../../../../src/math/vectors.js';
import { methodNamed } from '../../../../src/mortality/models/registry.js';
import { poolPopulations } from '../../../../src/mortality/series/pooling.js';
import { altered, constant, danes, expectancies, fitted, largestLogGap, paths, sampleOf } from './groups.js';

const ratioAt = ([women, men], step) => men.rates[step].map((rate, x) => rate / women.rates[step][x]);
const lateChange = (projections) => largestLogGap(ratioAt(projections, 199), ratioAt(projections, 149));
const third = () => altered(danes()[1], (year, x) => 1.3 + 0.2 * Math.sin(year / 3 + x / 5), 'OTHER:MALE');

function correlation(left, right) {
  const [a, b] = [left, right].map((values) => values.map((value) => value - mean(values)));
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

it('the sexes keep drifting apart when forecast one by one', () => {
  expect(lateChange(fitted('LEE_MILLER', danes()).project(200))).toBeGreaterThan(0.4);
});

describe.each(['LI_LEE', 'PRODUCT_RATIO'])('%s', (id) => {
  const model = fitted(id, danes());

  it('lets the ratio between members settle over 200 years', () => {
    expect(lateChange(model.project(200))).toBeLessThan(0.02);
  });

  it("does not depend on the group's order", () => {
    for (const group of [danes(), [...danes(), third()]]) {
      const forward = fitted(id, group).project(30);
      const backward = fitted(id, group.toReversed()).project(30).toReversed();
      forward.forEach(({ rates }, i) =>
        expect(largestLogGap(rates[29], backward[i].rates[29])).toBeLessThan(1e-3),
      );
    }
  });

  it("gives members' paths the same common shocks", () => {
    const [women, men] = model
      .project(50, { uncertainty: ['INNOVATION', 'DRIFT'] })
      .map((projection) => paths(projection, 200).map((rates) => Math.log(rates[49][14])));
    expect(correlation(women, men)).toBeGreaterThan(0.8);
  });

  it('has paths that agree with its exact bounds', () => {
    const [projection] = fitted(id, [...danes(), third()]).project(20, {
      uncertainty: ['INNOVATION', 'DRIFT', 'RESIDUAL'],
    });
    const sorted = Float64Array.from(paths(projection, 2000), (rates) => rates[19][14]).sort();
    const [centre, upper] = [projection.rates, projection.bound(1.2816)].map((rates) => rates[19][14]);
    expect(Math.log(sortedQuantile(sorted, 0.9) / centre) / Math.log(upper / centre)).toBeCloseTo(1, 0.8);
  });

  it('learns nothing from an excluded last year', () => {
    const run = (factor) => {
      const [women, men] = danes({ excludeYears: [2012] });
      return fitted(id, [women, altered(men, (year) => (year === 2012 ? factor : 1))]).project(10);
    };
    expect(run(3).map(({ rates }) => rates)).toEqual(run(1).map(({ rates }) => rates));
  });

  it('follows deviationIndex, and refuses one that is not stationary', () => {
    const deviationIndex = { kind: 'ARIMA', p: 2, d: 0, q: 0, constant: true };
    expect(model.project(5, { deviationIndex })[0].indexes.at(-1).process).toBe(
      'ARIMA(2,0,0) with non-zero mean',
    );
    const check = (choice) => () => methodNamed(id).checkForecastOptions({ deviationIndex: choice });
    expect(check(deviationIndex)).not.toThrow();
    expect(check({ ...deviationIndex, d: 1 })).toThrow(/must be stationary.*ARIMA with d: 1 is not/);
    expect(check({ kind: 'ETS' })).toThrow(/must be stationary/);
  });
});

describe('LI_LEE', () => {
  it("takes its common factor from Lee-Miller on the group's pooled counts", () => {
    const [trend] = fitted('LI_LEE', danes()).fits[1].terms;
    const [pooled] = fitted('LEE_MILLER', [{ ...danes()[0], ...poolPopulations(danes()) }]).fits[0].terms;
    expect([...trend.index]).toEqual([...pooled.index].map((k) => expect.closeTo(k, 4)));
  });

  it('gives members with proportional rates the same decline', () => {
    const [women] = danes();
    const { fits, project } = fitted('LI_LEE', [women, altered(women, () => 1.5, 'OTHER:FEMALE')]);
    expect([...ratioAt(project(50), 49)]).toEqual(women.ages.map(() => expect.closeTo(1.5, 6)));
    expect(constant(fits[0], 'augmentedExplanationRatio')).toBeGreaterThan(
      constant(fits[0], 'commonExplanationRatio'),
    );
  });

  it('holds a deviation that does not level off where it is, and says so', () => {
    const [women] = danes();
    const leaving = altered(
      women,
      (year, x) => (x < 10 ? Math.exp(-3 * ((year - 1974) / 38) ** 3) : 1),
      'OTHER:FEMALE',
    );
    const model = fitted('LI_LEE', [women, leaving]);
    const [, deviation] = model.project(30)[1].indexes;
    expect(deviation.process).toBe('Random walk');
    expect(deviation.mean[29]).toBe(model.fits[1].terms[1].index.at(-1));
    expect(model.forecastModels()[1].warnings).toEqual([
      { code: 'INDEX_FALLBACK', message: expect.stringMatching(/Index k: .*does not level off/) },
    ]);
  });
});

describe('PRODUCT_RATIO', () => {
  it('leaves a year in which one member has no deaths out for all, and names that member', () => {
    const [women, men] = danes();
    const [fit] = fitted('PRODUCT_RATIO', [women, altered(men, (year) => Number(year !== 1990))]).fits;
    expect(fit.terms[0].index[1990 - 1974]).toBeNaN();
    expect(fit.warnings).toContainEqual({
      code: 'YEARS_WITHOUT_DEATHS',
      message: 'DNK:MALE has no deaths to smooth in 1990, so the whole group leaves those years out.',
    });
  });

  const logProduct = (surfaces, step) => mean(surfaces.map((rates) => Math.log(rates[step][14])));
  const productAlone = (fits, { indexes }, step) =>
    mean(fits.map(({ ageProfile }) => ageProfile[14])) +
    dot(
      fits[0].terms.slice(0, 6).map(({ ageResponse }) => ageResponse[14]),
      indexes.map((index) => index.mean[step]),
    );

  it("lists the product's components, then the member's own", () => {
    const [{ terms }] = fitted('PRODUCT_RATIO', danes(), { components: 2 }).fits;
    expect(terms.map(({ name }) => name)).toEqual(['product1', 'product2', 'ratio1', 'ratio2']);
  });

  it('rescales the ratios so that their product is 1, from rates alone', () => {
    const { fits, project } = fitted('PRODUCT_RATIO', [...danes(), sampleOf('FIN:MALE')]);
    const projections = project(40);
    expect(
      logProduct(
        projections.map(({ rates }) => rates),
        39,
      ),
    ).toBeCloseTo(productAlone(fits, projections[0], 39), 9);
  });

  it("moves a pair's ratios against each other on every path", () => {
    const model = fitted('PRODUCT_RATIO', danes());
    // Without shocks, a product that has no trend to be unsure of stays where it is.
    const projections = model.project(20, {
      uncertainty: ['DRIFT'],
      periodIndex: { kind: 'ARIMA', p: 0, d: 1, q: 0, constant: false },
    });
    const drawn = projections.map((projection) => paths(projection, 1)[0]);
    expect(largestLogGap(drawn[0][19], projections[0].rates[19])).toBeGreaterThan(1e-3);
    expect(logProduct(drawn, 19)).toBeCloseTo(productAlone(model.fits, projections[0], 19), 9);
  });

  it("fits each member's life expectancy, at single ages", () => {
    const group = danes({ ageGroups: 'AS_STORED', maxAge: 99 });
    fitted('PRODUCT_RATIO', group).fits.forEach((fit, i) => {
      const [modelled, observed] = [fit.fitted, group[i].rates].map((rates) => expectancies(group[i], rates));
      expect(Math.abs(modelled.at(-1) - observed.at(-1))).toBeLessThan(0.1);
    });
  });
});
