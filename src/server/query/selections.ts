// The fields of a document as they would be executed: fragments inlined, and repeated fields merged.
import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
} from 'graphql';
import { limitError, type Limits } from '../../engine/limits.js';

type Field = GraphQLField<unknown, unknown>;
type Parent = GraphQLNamedType | null | undefined;

export interface SelectedField {
  /** Such as Series.model. */
  coordinate: string;
  field: Field;
  node: FieldNode;
  children: SelectedField[];
}

const META_FIELDS: Field[] = [SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef];
/** Validation compares repeated fields. This many characters of arguments take it as long as one more field. */
const CHARACTERS_PER_FIELD = 20;

const fieldOf = (parent: Parent, name: string): Field | undefined =>
  (isObjectType(parent) ? parent.getFields()[name] : undefined) ??
  META_FIELDS.find((field) => field.name === name);

const lengthOf = ({ loc }: FragmentDefinitionNode): number => (loc ? loc.end - loc.start : 0);

function sizeOf({ arguments: given = [] }: FieldNode): number {
  const characters = (given.at(-1)?.loc?.end ?? 0) - (given[0]?.loc?.start ?? 0);
  return 1 + Math.floor(characters / CHARACTERS_PER_FIELD);
}

/**
 * Each operation's tree of fields. Throws as soon as the limit on depth, aliases or fields is exceeded.
 * It runs before validation, which is quadratic in repeated fields and in fragments, so the nth repeat or fragment
 * counts as n fields. The document may be invalid: unknown fields are counted, and left out of the tree.
 */
export function collectSelections(
  schema: GraphQLSchema,
  { definitions }: DocumentNode,
  limits: Limits,
): Map<OperationDefinitionNode, SelectedField[]> {
  const unvisited = new Set(definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION));
  const fragments = new Map([...unvisited].map((fragment) => [fragment.name.value, fragment]));
  const aliased = new Set<FieldNode>();
  const lastUsedBy = new Map<FragmentDefinitionNode, OperationDefinitionNode | null>();
  let operation: OperationDefinitionNode | null = null;
  let fields = 0;

  function count(more: number): void {
    if ((fields += more) > limits.fields) throw limitError(limits, 'fields', 'more');
  }

  function byResponseName(sets: SelectionSetNode[]): Map<string, FieldNode[]> {
    const groups = new Map<string, FieldNode[]>();
    const spread = new Set<FragmentDefinitionNode>();
    let fragmentsMet = 0;
    // Fragments push their selections onto `sets`, so this loop visits them too.
    for (const { selections } of sets) {
      for (const node of selections) {
        if (node.kind === Kind.FIELD) {
          const name = (node.alias ?? node.name).value;
          const group = groups.get(name) ?? [];
          count(1 + group.length * sizeOf(node));
          group.push(node);
          groups.set(name, group);
          if (node.alias && aliased.add(node).size > limits.aliases)
            throw limitError(limits, 'aliases', 'more');
          continue;
        }
        count(++fragmentsMet);
        if (node.kind === Kind.INLINE_FRAGMENT) sets.push(node.selectionSet);
        const fragment = node.kind === Kind.FRAGMENT_SPREAD && fragments.get(node.name.value);
        if (!fragment || spread.has(fragment)) continue;
        spread.add(fragment);
        // Validation checks a fragment's variables anew for each operation that uses it.
        const usedBy = lastUsedBy.get(fragment);
        if (usedBy && usedBy !== operation) count(lengthOf(fragment) / CHARACTERS_PER_FIELD);
        lastUsedBy.set(fragment, operation);
        unvisited.delete(fragment);
        sets.push(fragment.selectionSet);
      }
    }
    return groups;
  }

  function selections(parent: Parent, sets: SelectionSetNode[], depth: number): SelectedField[] {
    if (sets.length > 0 && depth > limits.depth) throw limitError(limits, 'depth', 'more');
    return [...byResponseName(sets).values()].flatMap((nodes) => {
      const [node] = nodes;
      const field = fieldOf(parent, node.name.value);
      const childSizes = nodes.flatMap(({ selectionSet }) => selectionSet ?? []);
      const children = selections(field && getNamedType(field.type), childSizes, depth + 1);
      return field ? { coordinate: `${parent?.name}.${field.name}`, field, node, children } : [];
    });
  }

  const collected = new Map<OperationDefinitionNode, SelectedField[]>();
  for (operation of definitions.filter((each) => each.kind === Kind.OPERATION_DEFINITION))
    collected.set(
      operation,
      selections(schema.getRootType(operation.operation), [operation.selectionSet], 1),
    );
  for (const { selectionSet } of unvisited) selections(null, [selectionSet], 1);
  return collected;
}
