// Relay's cursor connections. A cursor holds its item's sort key, not its position, so it keeps its place when
// an import adds items before it, and even when the item itself is deleted.
import { z } from 'zod';
import { InputError } from '../src/common/input-error.js';
import { compareKeys, type SortKey } from '../src/store/catalog.js';
import { MAX_PAGE_SIZE, type PageArgs, type PageInfo } from '../schema/search.js';

export interface Connection<Node> {
  edges: { cursor: string; node: Node }[];
  nodes: Node[];
  pageInfo: PageInfo;
  totalCount: number;
}

const encodeCursor = (type: string, key: SortKey): string =>
  Buffer.from(JSON.stringify([type, key])).toString('base64url');

function decodeCursor(type: string, cursor: string): SortKey {
  const contents = z.tuple([z.literal(type), z.tuple([z.string(), z.string(), z.number()])]);
  try {
    return contents.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()))[1];
  } catch {
    throw new InputError(
      "after: this is not a cursor of this list. Give an earlier page's pageInfo.endCursor, or leave it out.",
    );
  }
}

/** One page of `items`, which are in the order of `keyOf`. `type` keeps one list's cursors out of another. */
export function pageOf<Node>(
  items: Node[],
  { first, after }: PageArgs,
  type: string,
  keyOf: (item: Node) => SortKey,
): Connection<Node> {
  if (first < 0 || first > MAX_PAGE_SIZE) {
    throw new InputError(
      `first: a page holds 0 to ${MAX_PAGE_SIZE} items, not ${first}. Use after for more.`,
    );
  }
  const afterKey = after ? decodeCursor(type, after) : null;
  const rest = afterKey ? items.filter((item) => compareKeys(keyOf(item), afterKey) > 0) : items;
  const nodes = rest.slice(0, first);
  const edges = nodes.map((node) => ({ node, cursor: encodeCursor(type, keyOf(node)) }));
  return {
    edges,
    nodes,
    totalCount: items.length,
    pageInfo: {
      hasNextPage: rest.length > first,
      hasPreviousPage: rest.length < items.length,
      startCursor: edges.at(0)?.cursor ?? null,
      endCursor: edges.at(-1)?.cursor ?? null,
    },
  };
}
