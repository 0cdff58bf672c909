// Brent's (1973) method for the minimum of a function of one variable in an interval. It steps to the vertex of the
// parabola through the three best points, and falls back on a golden-section step when that is not making progress.

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

interface Trial {
  point: number;
  value: number;
}

/** How far the vertex of the parabola through three trials lies from the first. */
function toVertex(best: Trial, second: Trial, third: Trial): number {
  const [near, far] = [second.point - best.point, third.point - best.point];
  const [nearRise, farRise] = [second.value - best.value, third.value - best.value];
  return (near * near * farRise - far * far * nearRise) / (2 * (near * farRise - far * nearRise));
}

/** A local minimum, to within `tolerance`. The objective is never called at `low` or `high`. */
export function minimiseBetween(
  objective: (point: number) => number,
  low: number,
  high: number,
  tolerance = 1e-6 * (high - low),
): Trial {
  const trialAt = (point: number): Trial => {
    const value = objective(point);
    return { point, value: Number.isNaN(value) ? Infinity : value };
  };
  let best = trialAt(low + GOLDEN_SECTION * (high - low));
  let [second, third] = [best, best];
  let [step, earlierStep] = [0, 0];

  for (;;) {
    const minStep = tolerance / 2 + 4 * Number.EPSILON * Math.abs(best.point) + Number.MIN_VALUE;
    const widerSide = (best.point < (low + high) / 2 ? high : low) - best.point;
    if (!(Math.abs(widerSide) > 2 * minStep)) return best;

    const parabolicStep = toVertex(best, second, third);
    const inside = best.point + parabolicStep > low + minStep && best.point + parabolicStep < high - minStep;
    const isAccepted = inside && Math.abs(parabolicStep) < Math.abs(earlierStep) / 2;
    [earlierStep, step] = isAccepted ? [step, parabolicStep] : [widerSide, GOLDEN_SECTION * widerSide];
    const trial = trialAt(best.point + (Math.abs(step) < minStep ? Math.sign(widerSide) * minStep : step));

    const [winner, loser] = trial.value < best.value ? [trial, best] : [best, trial];
    if (loser.point < winner.point) low = loser.point;
    else high = loser.point;
    if (winner === trial) [best, second, third] = [trial, best, second];
    else if (trial.value <= second.value || second === best) [second, third] = [trial, second];
    else if (trial.value <= third.value || third === best || third === second) third = trial;
  }
}
