import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  NoFragmentCyclesRule,
  type OperationDefinitionNode,
  parse,
  specifiedRules,
  validate,
  visit,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import type { ErrorCode } from '../../common/error-codes.js';
import { limitError, type Limits } from '../../engine/limits.js';
import { type SelectedField, collectSelections } from './selections.js';

/** A document that is within the limits of depth, aliases and fields. */
export interface ParsedDocument {
  document: DocumentNode;
  operations: Map<OperationDefinitionNode, SelectedField[]>;
  /** Does a part of the validation, and returns true once it is complete. */
  validateStep(): boolean;
  /** Does what is left of the validation. The result is remembered. */
  validationErrors(): readonly GraphQLError[];
}

/** A syntax tree takes some fifty times the memory of its text. */
const MAX_CACHED_CHARACTERS = 500_000;
const MAX_CACHED_DOCUMENTS = 300;
const TOKENS_PER_FIELD = 5;
const RULES_PER_STEP = 4;
const LONG_TEXT = { characters: 30_000, lines: 1000 };

const withCode = (error: GraphQLError, code: ErrorCode): GraphQLError =>
  Object.assign(error, { extensions: { code } });
const invalid = (error: GraphQLError): GraphQLError => withCode(error, 'GRAPHQL_VALIDATION_FAILED');

/** graphql-js scans the text from its start to locate each error, so many errors in a long text would take minutes. */
function dropLocations(document: DocumentNode): GraphQLError[] {
  visit(document, { enter: (node) => void Object.assign(node, { loc: undefined }) });
  return [];
}

function validatorOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  text: string,
): Pick<ParsedDocument, 'validateStep' | 'validationErrors'> {
  const isLong = text.length > LONG_TEXT.characters || text.split(/\r\n?|\n/).length > LONG_TEXT.lines;
  const steps = isLong ? [() => dropLocations(document)] : [];
  // With all rules at once, a long text could hold the event loop for 300 ms.
  const size = isLong ? RULES_PER_STEP : specifiedRules.length;
  for (let i = 0; i < specifiedRules.length; i += size)
    steps.push(() => validate(schema, document, specifiedRules.slice(i, i + size)).map(invalid));

  let errors: GraphQLError[] = [];
  let stepsDone = 0;
  const isComplete = (): boolean => stepsDone === steps.length || errors.length > 0;
  function validateStep(): boolean {
    if (isComplete()) return true;
    errors = steps[stepsDone]();
    stepsDone++;
    return isComplete();
  }
  return {
    validateStep,
    validationErrors() {
      while (!isComplete()) validateStep();
      return errors;
    },
  };
}

const countFields = (selections: SelectedField[]): number =>
  selections.reduce((total, { children }) => total + 1 + countFields(children), 0);

/** Parses, measures and validates each query text once. */
export class DocumentCache {
  private readonly cache = new LRUCache<string, ParsedDocument>({
    max: MAX_CACHED_DOCUMENTS,
    maxSize: MAX_CACHED_CHARACTERS,
    sizeCalculation: ({ operations }, text) => text.length + countFields([...operations.values()].flat()),
  });

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
  ) {}

  /** Throws if the text cannot be parsed, or exceeds a limit. */
  read(text: string): ParsedDocument {
    const cached = this.cache.get(text);
    if (cached) return cached;
    try {
      const document = this.parse(text);
      const parsed = {
        document,
        operations: this.collectSelections(document),
        ...validatorOf(this.schema, document, text),
      };
      this.cache.set(text, parsed);
      return parsed;
    } catch (error) {
      // Deeply nested brackets overflow the parser's stack.
      throw error instanceof RangeError ? limitError(this.limits, 'depth', 'more') : error;
    }
  }

  private parse(text: string): DocumentNode {
    try {
      return parse(text, { maxLexicalTokens: this.limits.fields * TOKENS_PER_FIELD });
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      if (error.message.endsWith('Parsing aborted.')) throw limitError(this.limits, 'fields', 'more');
      throw withCode(error, 'GRAPHQL_PARSE_FAILED');
    }
  }

  private collectSelections(document: DocumentNode): ParsedDocument['operations'] {
    try {
      return collectSelections(this.schema, document, this.limits);
    } catch (error) {
      // A fragment cycle exceeds any limit. Report the cycle, since raising the limit would not help.
      const [cycle] = validate(this.schema, document, [NoFragmentCyclesRule], { maxErrors: 1 });
      throw cycle ? invalid(cycle) : error;
    }
  }
}
