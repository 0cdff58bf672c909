// Every code that a GraphQL error can have in `extensions.code`, and what it means. docs/api.md lists them.

export const ERROR_CODES = {
  BAD_USER_INPUT: 'An argument or a file is wrong, or the data cannot support the request.',
  BAD_REQUEST: 'The request is not a GraphQL request: its address, method, headers or body are wrong.',
  GRAPHQL_PARSE_FAILED: "The query's text is not valid GraphQL.",
  GRAPHQL_VALIDATION_FAILED: 'The query does not fit the schema.',
  OPERATION_RESOLUTION_FAILURE: '`operationName` does not pick one operation of the document.',
  PERSISTED_QUERY_NOT_FOUND: "The server does not know the query's hash. Send the text with it.",
  UNAUTHENTICATED: 'The request needs a token that it does not have.',
  FORBIDDEN: "The page's origin, or the host name by which it called, is not allowed.",
  LIMIT_EXCEEDED:
    'The request is over a limit. The message names the variable that sets it. Over the rate limit, `extensions.retryAfter` gives the seconds to wait.',
  CANCELLED: 'The run that a query waited for was cancelled, or the server is stopping.',
  DATABASE_UNREACHABLE: 'The server cannot reach Postgres. Try again.',
  INTERNAL_SERVER_ERROR: 'The server failed. Its log has the cause.',
} as const;

export type ErrorCode = keyof typeof ERROR_CODES;
