// A bilinear model of the cells of a table. Cell n has the predictor
//
//   η(n) = Σ left[its position on one axis] · right[its position on another]
//
// summed over the `products`. In Lee-Carter, a(x) + b(x)·k(t), these are a(x)·1 and b(x)·k(t). A factor such as
// that 1 is fixed; the free ones are the parameters. fit.ts estimates them.
import { zeros } from '../vectors.js';

/** Values along one axis of a table, such as age or year. */
export interface Factor {
  /** Each cell's position on the axis. Factors on one axis share this array. */
  axis: Int32Array;
  values: Float64Array;
  /** Whether a fit may change the values. */
  isFree: boolean;
}

export type Product = [Factor, Factor];

/** A cell's predictor is a sum of products of two factors. */
export interface BilinearModel {
  products: Product[];
  /** The axis whose parameters are profiled out: given all others, they are solved for one position at a time. */
  profiled: Int32Array;
  /**
   * A linear constraint: Σ weights·values keeps its starting value. The factor must be free, and not profiled.
   */
  constraint?: { factor: Factor; weights: Float64Array };
}

/**
 * The deviance at some predictors η. For each cell, `score` is −½ ∂deviance/∂η, and `weight` is ½
 * ∂²deviance/∂η².
 */
export interface Evaluation {
  predictors: Float64Array;
  deviance: number;
  score: Float64Array;
  weight: Float64Array;
}

/** Fills in the rest of an evaluation from its predictors. */
export type Loss = (evaluation: Evaluation) => void;

export function predict(products: Product[], into: Float64Array): void {
  into.fill(0);
  for (const [{ axis: leftAxis, values: left }, { axis: rightAxis, values: right }] of products) {
    for (let n = 0; n < into.length; n++) into[n] += left[leftAxis[n]] * right[rightAxis[n]];
  }
}

export function blankEvaluation(cells: number): Evaluation {
  const [predictors, score, weight] = zeros(3, cells);
  return { predictors, deviance: NaN, score, weight };
}

export function evaluate(products: Product[], loss: Loss): Evaluation {
  const evaluation = blankEvaluation(products[0][0].axis.length);
  predict(products, evaluation.predictors);
  loss(evaluation);
  return evaluation;
}
