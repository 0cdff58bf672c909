import { exponentiate } from '../../math/exponential.js';
import { clamp } from '../../math/vectors.js';

/** The scale on which a model's terms add up: ln m, or the logit of q = m/(1 + m/2). */
export type Link = 'LOG' | 'LOGIT';

export const toLink = (link: Link, rate: number): number =>
  Math.log(link === 'LOG' ? rate : rate / (1 - rate / 2));

/** Turns a row of values on the link's scale into rates, in place. */
export function fromLink(link: Link, values: Float64Array): void {
  exponentiate(values);
  if (link === 'LOGIT') for (let x = 0; x < values.length; x++) values[x] = 1 / (1 / values[x] + 0.5);
}

const LOWEST_LINK = -30;
const HIGHEST_LINK = 3;

/**
 * Clamps a row on the link's scale, in place, so that a forecast that runs away does not overflow. The limits
 * lie far beyond any plausible rate, so such a forecast still gets its warning.
 */
export function limitLink(values: Float64Array): void {
  for (let x = 0; x < values.length; x++) values[x] = clamp(values[x], LOWEST_LINK, HIGHEST_LINK);
}
