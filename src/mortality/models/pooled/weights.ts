// An ensemble's weights: inversely proportional to each member's mean squared error in the back-tests (Bates and
// Granger 1969). One population's past errors are mostly noise, so any sharper rule forecasts worse.
//
//   weight ∝ 1/Σ[error²/(USUAL_VARIANCE + the count's variance)], over the tests, populations, years and bands
import { sum } from '../../../math/vectors.js';
import type { BackTests } from './back-test.js';
import { WEIGHTS } from './constants.js';

/** An error in ln m of this size would be usual in a large population. Bands with few deaths count for less. */
const USUAL_VARIANCE = 0.1 ** 2;

/** One set of weights serves the whole group, which keeps its forecasts in step. With no back-test they are equal. */
export function weightsOf({ outcomes }: BackTests, members: number): number[] {
  const squares = new Array<number>(members).fill(0);
  for (const { errors, countVariances } of outcomes.flat()) {
    errors.forEach((row, member) => {
      for (let band = 0; band < row.length; band++)
        squares[member] += row[band] ** 2 / (USUAL_VARIANCE + countVariances[band]);
    });
  }
  const least = Math.min(...squares);
  const scores = squares.map((square) =>
    square === least ? 1 : (least / square) ** (WEIGHTS.sharpness / 2),
  );
  return scores.map((score) => score / sum(scores));
}
