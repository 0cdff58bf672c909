import {
  getArgumentValues,
  getNamedType,
  getNullableType,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  type GraphQLSchema,
  isListType,
  type OperationDefinitionNode,
} from 'graphql';
import type { Limits } from '../../engine/limits.js';
import type { Catalog } from '../../store/catalog.js';
import type { ParsedDocument } from './documents.js';
import type { SelectedField } from './selections.js';
import {
  CATALOG_FIELD_COSTS,
  DEFAULT_SIZES,
  USUAL_LENGTHS,
  type CostContext,
  type FieldCost,
  FIELD_COSTS,
  SHORT_LIST,
} from './field-costs.js';

type Variables = Record<string, unknown>;

export interface CostRequest {
  schema: GraphQLSchema;
  /** Must have passed validation. */
  parsed: ParsedDocument;
  operationName?: string | null;
  variables?: Variables | null;
  limits: Limits;
  catalog(): Promise<Catalog>;
  /** Awaited between fields, since one field's cost may read long arguments, or scan the whole catalog. */
  pause?(): Promise<void> | undefined;
}

/** A field with invalid arguments makes an error each time, which takes far longer than a value. */
const ERROR_POINTS = 400;

const EMPTY_CATALOG: Catalog = { version: 0, deletions: 0, countries: new Map(), populations: new Map() };

const needsCatalog = (selections: SelectedField[]): boolean =>
  selections.some(({ coordinate, children }) => coordinate in CATALOG_FIELD_COSTS || needsCatalog(children));

/** Null if the field's arguments are invalid: it will fail without being resolved. */
function fieldCostOf(
  { coordinate, field, node }: SelectedField,
  variables: Variables,
  context: CostContext,
): FieldCost | null {
  const rule = FIELD_COSTS[coordinate] ?? {};
  if (typeof rule !== 'function') return rule;
  try {
    return rule(getArgumentValues(field, node, variables) as never, context);
  } catch (error) {
    if (error instanceof GraphQLError) return null;
    throw error;
  }
}

const usualLength = ({ field: { type } }: SelectedField): number =>
  isListType(getNullableType(type)) ? (USUAL_LENGTHS[getNamedType(type).name] ?? SHORT_LIST) : 1;

async function totalCost(
  selections: SelectedField[],
  variables: Variables,
  context: CostContext,
  pause: CostRequest['pause'],
): Promise<number> {
  let total = 0;
  for (const selected of selections) {
    if (typeof FIELD_COSTS[selected.coordinate] === 'function') await pause?.();
    const cost = fieldCostOf(selected, variables, context);
    total += 1 + (cost ? (cost.points ?? 0) : ERROR_POINTS);
    if (!cost || selected.children.length === 0) continue;
    const childContext = cost.childSizes
      ? { ...context, sizes: { ...context.sizes, ...cost.childSizes } }
      : context;
    total +=
      (cost.length ?? usualLength(selected)) *
      (await totalCost(selected.children, variables, childContext, pause));
  }
  return total;
}

/** The cost of an operation without variables changes only with the data. */
const cache = new WeakMap<OperationDefinitionNode, { version: number; cost: number }>();

/** The operation's cost in points. 0 if its name or variables are wrong, since execution then fails at once. */
export async function costOf(request: CostRequest): Promise<number> {
  const { schema, parsed, limits } = request;
  const operation = getOperationAST(parsed.document, request.operationName);
  const selections = operation && parsed.operations.get(operation);
  if (!selections) return 0;
  const catalog = needsCatalog(selections) ? await request.catalog() : EMPTY_CATALOG;
  const last = cache.get(operation);
  if (last?.version === catalog.version) return last.cost;

  const { variableDefinitions = [] } = operation;
  const { coerced } = getVariableValues(schema, variableDefinitions, request.variables ?? {}, {
    maxErrors: 1,
  });
  if (!coerced) return 0;
  const cost = Math.ceil(
    await totalCost(selections, coerced, { sizes: DEFAULT_SIZES, catalog, limits }, request.pause),
  );
  if (variableDefinitions.length === 0) cache.set(operation, { version: catalog.version, cost });
  return cost;
}
