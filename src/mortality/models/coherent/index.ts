// Methods that keep populations from drifting apart, or ages from doing so over long horizons.
import type { Method } from '../method.js';
import { BAYESIAN_LIFE_EXPECTANCY } from './bayesian-life-expectancy.js';
import { LI_LEE } from './li-lee.js';
import { PRODUCT_RATIO } from './product-ratio.js';
import { ROTATED_LEE_CARTER } from './rotated-lee-carter.js';

export const COHERENT_METHODS: Method[] = [
  ROTATED_LEE_CARTER,
  LI_LEE,
  PRODUCT_RATIO,
  BAYESIAN_LIFE_EXPECTANCY,
];
