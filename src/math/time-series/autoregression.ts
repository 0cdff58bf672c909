// Between the coefficients φ of an autoregression (`ar`) and its partial autocorrelations r (`partials`), by the
// Durbin-Levinson recursion:
//
//   φ(k, k) = r(k),   φ(k, i) = φ(k − 1, i) − r(k)·φ(k − 1, k − i)
//
// The process is stationary exactly when every |r| < 1, so an optimiser can search over r freely (Jones 1980).

export function fromPartials(partials: number[]): number[] {
  const ar = partials.slice();
  for (let k = 1; k < ar.length; k++) {
    for (let i = 0, j = k - 1; i <= j; i++, j--) {
      const front = ar[i];
      ar[i] -= ar[k] * ar[j];
      if (i < j) ar[j] -= ar[k] * front;
    }
  }
  return ar;
}

export function toPartials(ar: number[]): number[] {
  const partials = ar.slice();
  for (let k = partials.length - 1; k > 0; k--) {
    const last = partials[k];
    for (let i = 0, j = k - 1; i <= j; i++, j--) {
      const front = partials[i];
      const back = partials[j];
      partials[i] = (front + last * back) / (1 - last * last);
      partials[j] = (back + last * front) / (1 - last * last);
    }
  }
  return partials;
}

/** Whether every root of 1 − φ₁z − φ₂z² − … lies further than `radius` from 0. */
export const rootsBeyond = (ar: number[], radius: number): boolean =>
  toPartials(ar.map((value, i) => value * radius ** (i + 1))).every((partial) => Math.abs(partial) < 1);

/** Fills `into` with the autocovariances from lag 0, for innovations of variance 1. NaN if not stationary. */
export function fillAutocovariances(ar: number[], into: Float64Array): void {
  const partials = toPartials(ar);
  into[0] = 1;
  for (const partial of partials) into[0] /= Math.abs(partial) < 1 ? 1 - partial * partial : NaN;
  for (let lag = 1; lag < into.length; lag++) {
    const predictor = lag < ar.length ? fromPartials(partials.slice(0, lag)) : ar;
    into[lag] = 0;
    for (let i = 0; i < predictor.length; i++) into[lag] += predictor[i] * into[lag - 1 - i];
  }
}
