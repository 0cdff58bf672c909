import { useEffect, useRef, useState } from 'react';
import { useStore } from '../state/store.js';
import { type ApiError, dataVersion, type Operation, request, sayingRetry, UNREACHABLE } from './client.js';

/** What a chart knows of one request. It belongs to the present variables, never to earlier ones. */
export interface Answer<Result = unknown> {
  data?: Result;
  error?: ApiError;
  loading: boolean;
  asked?: { query: string; variables: unknown };
}

/** `version` is that of the server's data when it answered. It has none while the request waits to be repeated. */
type Outcome<Result> = Pick<Answer<Result>, 'data' | 'error'> & { version?: number };

const AT_ONCE = 3;
const RETRY_MS = 2000;

/** How long to wait before asking again, or 0 where that would not help. */
const retryMs = (error?: ApiError) =>
  error?.code === UNREACHABLE ? RETRY_MS : 1000 * (error?.retryAfter ?? 0);

/** Asks once for each set of variables, a few at a time, so that one failure spoils only its own line. */
export function useQueries<Result, Variables>(
  operation: Operation<Result, Variables>,
  requests: (Variables | undefined)[],
): Answer<Result>[] {
  const query = String(operation);
  const keyOf = (variables: Variables | undefined) => query + JSON.stringify(variables);
  const version = useStore(dataVersion);
  const [outcomes, setOutcomes] = useState(new Map<string, Outcome<Result>>());

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const wanted = new Set(requests.map(keyOf));
    const queue = requests.filter(
      (variables) => variables && outcomes.get(keyOf(variables))?.version !== version,
    );
    async function work() {
      for (let variables = queue.shift(); variables && !signal.aborted; variables = queue.shift()) {
        const key = keyOf(variables);
        const outcome: Outcome<Result> = await request(operation, variables, { signal }).then(
          (data) => ({ data, version }),
          (error: ApiError) => (retryMs(error) ? { error: sayingRetry(error) } : { error, version }),
        );
        if (signal.aborted) return;
        const unreachable = outcome.error?.code === UNREACHABLE;
        setOutcomes((old) => (unreachable && old.get(key)?.data ? old : new Map(old).set(key, outcome)));
        const wait = retryMs(outcome.error);
        if (wait > 0) {
          await new Promise((wake) => setTimeout(wake, wait));
          queue.push(variables);
        }
      }
    }
    setOutcomes((old) => new Map([...old].filter(([key]) => wanted.has(key))));
    for (let worker = 0; worker < AT_ONCE; worker++) void work();
    return () => controller.abort();
  }, [query, JSON.stringify(requests), version]);

  return requests.map((variables) => {
    if (variables === undefined) return { loading: false };
    const outcome = outcomes.get(keyOf(variables));
    return { ...outcome, loading: outcome?.version !== version, asked: { query, variables } };
  });
}

/** Undefined variables skip the request. */
export const useQuery = <Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables> | undefined,
): Answer<Result> => useQueries(operation, [variables])[0];

/** `value`, or while it is undefined the last one that was not. It keeps an old answer in view until the next. */
export function useLastDefined<Value>(value: Value | undefined): Value | undefined {
  const last = useRef(value);
  useEffect(() => void (last.current = value ?? last.current));
  return value ?? last.current;
}
