// Renders the API reference, docs/api.md, as Markdown.
import {
  astFromValue,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isIntrospectionType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  print,
} from 'graphql';

/** @import { GraphQLArgument, GraphQLField, GraphQLInputField, GraphQLNamedType, GraphQLSchema, GraphQLType } from 'graphql' */
/** @typedef {GraphQLField<unknown, unknown>} Field */
/** @typedef {{ description?: string | null, deprecationReason?: string | null }} Described */
/**
 * @typedef {object} Codes
 * @property {Record<string, readonly [severity: string, meaning: string]>} warnings
 * @property {Record<string, string>} errors
 */

const INTRODUCTION = `<!-- Written by \`npm run generate\` from the schema and src/common. Do not edit. -->

# API reference

The API is at \`/graphql\`, over HTTP and WebSocket (the graphql-ws protocol). The [tour](tour.md) shows it in use, and [schema.graphql](../schema/schema.graphql) has it for code generators. A \`!\` marks a value that is never null; an argument with a \`!\` and no default is required.`;

const WARNINGS_INTRODUCTION =
  'A warning comes in a `warnings` field, beside the result that it concerns. Its `message` gives the particulars, and [Severity](#severity) says how much it matters.';
const ERRORS_INTRODUCTION =
  'An error has its code in `extensions.code`, and a message that says what was wrong and what to do. [Settings](settings.md#limits) lists the limits.';

/** @type {(text: string) => string} */
const code = (text) => `\`${text}\``;

/** @type {(heading: string) => string} */
const linkTo = (heading) => `[${heading}](#${heading.toLowerCase().replaceAll(' ', '-')})`;

/**
 * Outside code spans, Markdown would read `<` as a tag and `*` as emphasis.
 * @type {(text: string) => string}
 */
const escapeText = (text) =>
  text.replace(/`[^`]*`|[<*]/g, (match) => (match.length > 1 ? match : `\\${match}`));

/** @type {(part: Described) => string} */
const describe = ({ description, deprecationReason }) =>
  [escapeText(description ?? ''), deprecationReason && `**Deprecated.** ${escapeText(deprecationReason)}`]
    .filter(Boolean)
    .join(' ');

/** @type {(header: string[], rows: string[][]) => string} */
function table(header, rows) {
  /** @type {(cell: string) => string} */
  const oneLine = (cell) => cell.replace(/\s*\n\s*/g, ' ').replaceAll('|', '\\|');
  return [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.map(oneLine).join(' | ')} |`)
    .join('\n');
}

/** @type {(type: GraphQLType) => string} */
function typeLink(type) {
  const named = getNamedType(type);
  return isSpecifiedScalarType(named)
    ? code(String(type))
    : `[${code(String(type))}](#${named.name.toLowerCase()})`;
}

/** @type {(kind: string, inputs: readonly (GraphQLArgument | GraphQLInputField)[]) => string} */
function inputTable(kind, inputs) {
  const rows = inputs.map((input) => {
    const defaultValue =
      input.defaultValue === undefined ? null : astFromValue(input.defaultValue, input.type);
    return [
      code(input.name),
      typeLink(input.type),
      defaultValue ? code(print(defaultValue)) : '',
      describe(input),
    ];
  });
  return table([kind, 'type', 'default', 'meaning'], rows);
}

/**
 * A query, mutation or subscription. Its heading has the root's name, since `series` is also a type.
 * @type {(root: string, field: Field) => string[]}
 */
const operationSection = (root, field) => [
  `### ${root}.${field.name}`,
  `${describe(field)} Returns ${typeLink(field.type)}.`,
  ...(field.args.length > 0 ? [inputTable('argument', field.args)] : []),
];

/** @type {(fields: Field[]) => string[]} */
function fieldTables(fields) {
  const rows = fields.map((field) => [
    code(field.args.length > 0 ? `${field.name}(…)` : field.name),
    typeLink(field.type),
    describe(field),
  ]);
  const argumentTables = fields
    .filter(({ args }) => args.length > 0)
    .map(({ name, args }) => inputTable(`argument of ${code(name)}`, args));
  return [table(['field', 'type', 'meaning'], rows), ...argumentTables];
}

/** @type {(type: GraphQLNamedType) => string[]} */
function typeTables(type) {
  if (isObjectType(type)) return fieldTables(Object.values(type.getFields()));
  if (isInputObjectType(type)) return [inputTable('field', Object.values(type.getFields()))];
  if (isEnumType(type)) {
    const rows = type.getValues().map((value) => [code(value.name), describe(value)]);
    return [table(['value', 'meaning'], rows)];
  }
  return [];
}

/** @type {(types: GraphQLNamedType[]) => string[]} */
const typeSections = (types) => [
  types.map(({ name }) => linkTo(name)).join(' · '),
  ...types.flatMap((type) => [`### ${type.name}`, describe(type), ...typeTables(type)]),
];

/** @type {(schema: GraphQLSchema, codes: Codes) => string} */
export function apiReference(schema, { warnings, errors }) {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const [queries, mutations, subscriptions] = roots.map((root) =>
    root
      ? [
          describe(root),
          ...Object.values(root.getFields()).flatMap((field) => operationSection(root.name, field)),
        ]
      : [],
  );
  const types = Object.values(schema.getTypeMap())
    .filter((type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type))
    .filter((type) => !roots.some((root) => root === type))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const kinds = [isObjectType, isInputObjectType, isEnumType, isScalarType];
  const unknown = types.find((type) => !kinds.some((isKind) => isKind(type)));
  if (unknown) throw new Error(`The API reference has no section for a type such as ${unknown.name}.`);

  const warningRows = Object.keys(warnings)
    .sort()
    .map((name) => [code(name), warnings[name][0], escapeText(warnings[name][1])]);
  const errorRows = Object.entries(errors).map(([name, meaning]) => [code(name), escapeText(meaning)]);
  const sections = {
    Queries: queries,
    Mutations: mutations,
    Subscriptions: subscriptions,
    Objects: typeSections(types.filter(isObjectType)),
    Inputs: typeSections(types.filter(isInputObjectType)),
    Enums: typeSections(types.filter(isEnumType)),
    Scalars: typeSections(types.filter(isScalarType)),
    'Warning codes': [WARNINGS_INTRODUCTION, table(['code', 'severity', 'meaning'], warningRows)],
    'Error codes': [ERRORS_INTRODUCTION, table(['code', 'meaning'], errorRows)],
  };
  const filled = Object.entries(sections).filter(([, blocks]) => blocks.some(Boolean));
  const blocks = [
    INTRODUCTION,
    filled.map(([heading]) => linkTo(heading)).join(' · '),
    ...filled.flatMap(([heading, content]) => [`## ${heading}`, ...content]),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
