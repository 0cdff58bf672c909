// Methods that treat mortality as a smooth curve over age, or a smooth surface over age and time.
import type { Method } from '../method.js';
import { DE_JONG_TICKLE } from './de-jong-tickle.js';
import { HYNDMAN_ULLAH, HYNDMAN_ULLAH_ROBUST, HYNDMAN_ULLAH_WEIGHTED } from './hyndman-ullah.js';
import { P_SPLINE, P_SPLINE_COHORT } from './p-spline.js';

export const FUNCTIONAL_METHODS: Method[] = [
  HYNDMAN_ULLAH,
  HYNDMAN_ULLAH_ROBUST,
  HYNDMAN_ULLAH_WEIGHTED,
  P_SPLINE,
  P_SPLINE_COHORT,
  DE_JONG_TICKLE,
];
