// Every forecasting method. A new one is added here, or to its family's list.
import { InputError } from '../../common/input-error.js';
import { COHERENT_METHODS } from './coherent/index.js';
import { FUNCTIONAL_METHODS } from './functional/index.js';
import { LEE_CARTER_METHODS } from './lee-carter/index.js';
import { LIKELIHOOD_METHODS } from './likelihood/index.js';
import type { Method } from './method.js';
import { POOLED_METHODS } from './pooled/index.js';
import { RANDOM_WALK } from './random-walk.js';

/** The API's Method enum and its `methods` query are made from this list. */
export const METHODS: Method[] = [
  ...LEE_CARTER_METHODS,
  RANDOM_WALK,
  ...LIKELIHOOD_METHODS,
  ...FUNCTIONAL_METHODS,
  ...COHERENT_METHODS,
  ...POOLED_METHODS,
];

export function methodNamed(id: string): Method {
  const method = METHODS.find((each) => each.id === id);
  if (!method) throw new InputError(`There is no method ${id}. The methods query lists them.`);
  return method;
}
