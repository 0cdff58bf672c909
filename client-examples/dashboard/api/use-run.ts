import { useEffect, useState } from 'react';
import { useStore } from '../state/store.js';
import { ApiError, dataVersion, firstError, type Operation, request, sayingRetry } from './client.js';
import { CancelRunDocument, type ProgressFragment } from './generated.js';
import { subscribe } from './subscriptions.js';
import { tokens } from './tokens.js';
import type { Answer } from './use-query.js';

export interface LiveRun<State = unknown> extends Answer<State> {
  run?: ProgressFragment;
  stopped: boolean;
  stop(): void;
  resume(): void;
}

type Fold<Result, State> = (update: Result, earlier: NoInfer<State> | undefined) => State;
type Outcome<State> = Pick<Answer<State>, 'data' | 'error'>;

/** Returns the function that stops listening. */
function follow<Result, State extends { run: ProgressFragment }>(
  payload: { query: string; variables: unknown },
  fold: Fold<Result, State>,
  onOutcome: (outcome: Outcome<State>) => void,
): () => void {
  let listening = true;
  let data: State | undefined;
  const report = (error?: ApiError) => listening && onOutcome({ data, error: error && sayingRetry(error) });
  const unsubscribe = subscribe<Result>(
    { query: payload.query, variables: payload.variables as Record<string, unknown> },
    {
      next(update) {
        if (update.errors) return report(firstError(update.errors));
        data = fold(update.data!, data);
        report(data.run.error ? new ApiError(data.run.error) : undefined);
      },
      error: (cause) =>
        report(Array.isArray(cause) ? firstError(cause) : new ApiError('The server closed the connection.')),
      complete() {},
    },
  );
  return () => {
    listening = false;
    unsubscribe();
  };
}

/**
 * Follows long runs, folding each one's updates into one state. They stop and resume together.
 * After a lost connection the server sends all that was missed. Undefined variables skip a run.
 */
export function useRuns<Result, Variables, State extends { run: ProgressFragment }>(
  operation: Operation<Result, Variables>,
  requests: (NoInfer<Variables> | undefined)[],
  fold: Fold<Result, State>,
): LiveRun<State>[] {
  const query = String(operation);
  const keys = requests.map((variables) => JSON.stringify(variables));
  const allKeys = keys.join();
  const version = useStore(dataVersion);
  const [outcomes, setOutcomes] = useState(new Map<string, Outcome<State>>());
  const [stoppedKeys, setStoppedKeys] = useState<string>();
  const [attempt, setAttempt] = useState(0);
  const isStopped = stoppedKeys === allKeys;

  useEffect(() => {
    if (isStopped) return;
    setOutcomes((old) => new Map([...old].filter(([key]) => keys.includes(key))));
    const stops = requests.map(
      (variables, i) =>
        variables &&
        follow({ query, variables }, fold, (outcome) =>
          setOutcomes((old) => new Map(old).set(keys[i], outcome)),
        ),
    );
    return () => stops.forEach((stop) => stop && stop());
  }, [query, allKeys, isStopped, attempt, version]);

  useEffect(() => setStoppedKeys(undefined), [allKeys]);

  function stop() {
    // Without the admin token we only stop listening, and the server soon stops a run that nobody follows.
    setStoppedKeys(allKeys);
    const token = tokens.get('admin');
    for (const { data } of token ? outcomes.values() : []) {
      if (data && data.run.state !== 'DONE')
        request(CancelRunDocument, { id: data.run.id }, { token }).catch(() => {});
    }
  }
  function resume() {
    const queued = (data?: State) => data && { ...data, run: { ...data.run, state: 'QUEUED' } };
    setStoppedKeys(undefined);
    setOutcomes((old) => new Map([...old].map(([key, { data }]) => [key, { data: queued(data) }])));
    setAttempt(attempt + 1);
  }

  return requests.map((variables, i) => {
    const { data, error } = outcomes.get(keys[i]) ?? {};
    const state = data?.run.state;
    const stopped = variables !== undefined && state !== 'DONE' && (isStopped || state === 'CANCELLED');
    return {
      data,
      error,
      run: data?.run,
      loading: variables !== undefined && !stopped && !error && state !== 'DONE',
      asked: variables && { query, variables },
      stopped,
      stop,
      resume,
    };
  });
}

export const useRun = <Result, Variables, State extends { run: ProgressFragment }>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables> | undefined,
  fold: Fold<Result, State>,
): LiveRun<State> => useRuns(operation, [variables], fold)[0];

/** Runs of `useRuns` as one, for a single progress bar. */
export function combineRuns(lives: LiveRun[]): LiveRun {
  const runs = lives.flatMap(({ run }) => run ?? []);
  const sum = (key: 'done' | 'total') => runs.reduce((total, run) => total + run[key], 0);
  const slowest = runs.find(({ state }) => state !== 'DONE') ?? runs[0];
  return {
    ...lives[0],
    loading: lives.some(({ loading }) => loading),
    stopped: lives.some(({ stopped }) => stopped),
    run: slowest && { ...slowest, done: sum('done'), total: sum('total') },
  };
}
