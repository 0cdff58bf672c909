// The work that the R packages do too. peers.R has their side, under the same keys.
import { EXPECTANCY, type Bench, seriesQuery } from './timing.js';

export interface Workload {
  key: string;
  name: string;
  peer: string;
  /** How many times faster than R it should be. */
  target: number;
  query: string;
}

const FIT = 'diagnostics { deviance converged }';

export function workloadsFor({ usa, england }: Bench): Workload[] {
  const females = (years: string, model: string, fields: string): string =>
    seriesQuery(usa, 'FEMALE', years, `model(method: ${model}) { ${fields} }`);
  const pensioners = (method: string): string =>
    seriesQuery(
      england,
      'MALE',
      'from: 1961, to: 2011, minAge: 55, maxAge: 89, openAge: false',
      `model(method: ${method}) { ${FIT} }`,
    );
  const [SINCE_1950, TO_2010] = ['from: 1950, to: 2020', 'from: 1950, to: 2010'];
  const paths = `forecast(horizon: 50, options: {uncertainty: [INNOVATION, DRIFT, RESIDUAL]}) {
    simulation(input: {paths: 1000}) { fans { points { lower upper } } } }`;
  const grid = `{ validation(input: {
    populations: ["${usa}:FEMALE"], series: {from: 1933, to: 2017}, baseLength: 30, horizon: 30, lastJumpOff: ${usa === 'USA' ? 1987 : 2011}, paths: 0,
    models: [{method: LEE_MILLER, options: {period: ALL}}] }) { scores { meanAbsoluteError } } }`;
  const sexes = `{ populations(countries: ["${usa}"], sexes: [FEMALE, MALE]) { series(${TO_2010}) {
    model(method: PRODUCT_RATIO) { ${EXPECTANCY} } } } }`;

  const rows: [string, string, string, number, string][] = [
    ['lee_miller', 'Lee-Miller, 1950-2020', 'demography', 15, females(SINCE_1950, 'LEE_MILLER', EXPECTANCY)],
    [
      'bms',
      'Booth-Maindonald-Smith, 1933-2020',
      'demography',
      100,
      females('from: 1933, to: 2020', 'BOOTH_MAINDONALD_SMITH', EXPECTANCY),
    ],
    [
      'paths',
      '1,000 paths of e0, Lee-Carter with RESIDUAL',
      'demography',
      300,
      females(SINCE_1950, 'LEE_CARTER', paths),
    ],
    ['grid', 'Lee-Miller grid, 26 fits, 30 ahead', 'demography', 20, grid],
    [
      'poisson',
      'Poisson Lee-Carter fit, 1950-2010',
      'StMoMo',
      50,
      females(TO_2010, 'POISSON_LEE_CARTER', FIT),
    ],
    ['h1', 'Renshaw-Haberman H1 fit', 'StMoMo', 50, pensioners('RENSHAW_HABERMAN_H1')],
    ['m7', 'CBD M7 fit', 'StMoMo', 3, pensioners('CBD_M7')],
    [
      'hyndman_ullah',
      'Hyndman-Ullah with smoothing, 1950-2010',
      'demography',
      15,
      females(TO_2010, 'HYNDMAN_ULLAH', EXPECTANCY),
    ],
    [
      'p_spline',
      'P-spline fit with its search, 1950-2010',
      'MortalitySmooth',
      5,
      females(TO_2010, 'P_SPLINE', FIT),
    ],
    ['product_ratio', 'Product-ratio, both sexes, 1950-2010', 'demography', 15, sexes],
  ];
  return rows.map(([key, name, peer, target, query]) => ({ key, name, peer, target, query }));
}
