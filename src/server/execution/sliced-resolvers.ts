// Wraps a schema's resolvers so that graphql-js works in time slices. It has no hook for this, but it waits for any
// field or list item that is a promise, and it reads a list through its iterator.
import {
  defaultFieldResolver,
  getNullableType,
  type GraphQLField,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isLeafType,
  isListType,
  isObjectType,
} from 'graphql';
import { InputError } from '../../common/input-error.js';
import { AbandonedError } from '../../engine/threads.js';
import { Context } from '../context.js';
import { FIELD_COSTS } from '../query/field-costs.js';

type Field = GraphQLField<unknown, unknown>;

/** An item takes twice as long as a promise, so a list that has been begun may run past the end of the slice. */
const LIST_OVERTIME_MS = 30;
const ITEMS_PER_TASK = 32;
/** An error takes a hundred times the memory of a value, and all are formatted in one call. */
const MAX_ERRORS = 5000;

/** graphql-js makes a new object of variables for each execution, and so for each event of a subscription. */
const errorCounts = new WeakMap<object, number>();

/** The introspection types are shared by all schemas in the process, and must be wrapped only once. */
const wrapped = new WeakSet<Field>();

/** How many fields and lists have been left pending, over all operations. A list watches whether its items add any. */
let pendingCount = 0;

/** A list of objects or of lists. A flat list of numbers is too quick to be worth slicing. */
function isNestedList(type: GraphQLOutputType): boolean {
  const list = getNullableType(type);
  return isListType(list) && !isLeafType(getNullableType(list.ofType));
}

/** Why the rest of an answer is not built: its client has gone, or it has too many errors. */
function reasonToStop({ signal }: Context, { operation, variableValues }: GraphQLResolveInfo): Error | null {
  if (signal.aborted && operation.operation !== 'mutation') return new AbandonedError();
  if ((errorCounts.get(variableValues) ?? 0) < MAX_ERRORS) return null;
  return new InputError(
    `This query was stopped after ${MAX_ERRORS} errors. Mend the first, or ask for less.`,
    'LIMIT_EXCEEDED',
  );
}

/**
 * Yields items while the slice lasts, and then promises of the rest. Those are urgent, so that one list is finished
 * before another is begun: half-done lists take much memory. graphql-js takes an item that is an Error as thrown.
 *
 * Once an item is pending, the rest are promises too. If a later item threw at once, graphql-js 16 would drop the
 * pending one, and its failure would end the process as an unhandled rejection.
 */
function* slicedItems(items: unknown[], context: Context, info: GraphQLResolveInfo): Generator<unknown> {
  const { tasks } = context;
  const pendingBefore = pendingCount;
  let next = 0;
  while (next < items.length && pendingCount === pendingBefore && tasks.hasTime(LIST_OVERTIME_MS))
    yield items[next++];
  for (; next < items.length; next += ITEMS_PER_TASK) {
    pendingCount++;
    const turn = tasks.turn('urgent').then(() => reasonToStop(context, info));
    for (const item of items.slice(next, next + ITEMS_PER_TASK)) yield turn.then((reason) => reason ?? item);
  }
}

function wrap(field: Field, computes: boolean): void {
  const resolve = field.resolve ?? defaultFieldResolver;
  const isList = isNestedList(field.type);

  field.resolve = (source, args, context, info) => {
    if (!(context instanceof Context)) return resolve(source, args, context, info);
    const { tasks } = context;
    const complete = (value: unknown): unknown =>
      isList && Array.isArray(value) ? slicedItems(value, context, info) : value;
    const completeInTurn = (value: unknown): unknown =>
      tasks.hasTime() ? complete(value) : tasks.turn().then(() => complete(value));
    const fail = (error: unknown): never => {
      errorCounts.set(info.variableValues, (errorCounts.get(info.variableValues) ?? 0) + 1);
      throw error;
    };
    const failInTurn = (error: unknown): Promise<never> => tasks.turn().then(() => fail(error));
    function start(): unknown {
      try {
        const result = resolve(source, args, context, info);
        return result instanceof Promise ? result.then(completeInTurn, failInTurn) : complete(result);
      } catch (error) {
        return fail(error);
      }
    }
    // An async resolver does its work later, unseen by the clock. One that computes gets a task to itself, so that
    // the clock is read before the next is started.
    const result =
      tasks.hasTime() && !computes
        ? start()
        : tasks.turn().then(() => reasonToStop(context, info) ?? start());
    if (result instanceof Promise) pendingCount++;
    return result;
  };
}

export function sliceResolvers(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      if (wrapped.has(field) || (!field.resolve && !isNestedList(field.type))) continue;
      wrapped.add(field);
      wrap(field, `${type.name}.${field.name}` in FIELD_COSTS);
    }
  }
}
