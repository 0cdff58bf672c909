import { useEffect, useState } from 'react';
import { useStore } from '../state/store.js';
import { ApiError, dataVersion, firstError, type Operation, request } from './client.js';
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

/** Follows a long run, folding its updates into one state. After a lost connection the server catches us up. */
export function useRun<Result, Variables, State extends { run: ProgressFragment }>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables> | undefined,
  fold: (update: Result, earlier: NoInfer<State> | undefined) => State,
): LiveRun<State> {
  const query = String(operation);
  const key = JSON.stringify(variables);
  const version = useStore(dataVersion);
  const [latest, setLatest] = useState<{ key: string; data?: State; error?: ApiError }>();
  const [stoppedKey, setStoppedKey] = useState<string>();
  const [attempt, setAttempt] = useState(0);
  const { data, error }: Partial<typeof latest> = (latest?.key === key && latest) || {};
  const stopped = key !== undefined && stoppedKey === key;

  useEffect(() => {
    if (variables === undefined || stopped) return;
    let listening = true;
    let state: State | undefined;
    const report = (error?: ApiError) => listening && setLatest({ key, data: state, error });
    const unsubscribe = subscribe<Result>(
      { query, variables: variables as Record<string, unknown> },
      {
        next(update) {
          if (update.errors) return report(firstError(update.errors));
          state = fold(update.data!, state);
          report(state.run.error ? new ApiError(state.run.error) : undefined);
        },
        error: (cause) =>
          report(
            Array.isArray(cause) ? firstError(cause) : new ApiError('The server closed the connection.'),
          ),
        complete() {},
      },
    );
    return () => {
      listening = false;
      unsubscribe();
    };
  }, [query, key, stopped, attempt, version]);

  useEffect(() => setStoppedKey(undefined), [key]);

  const state = data?.run.state;
  const ended = stopped || error !== undefined || state === 'DONE' || state === 'CANCELLED';
  return {
    data,
    error,
    run: data?.run,
    loading: variables !== undefined && !ended,
    asked: variables && { query, variables },
    stopped: stopped || state === 'CANCELLED',
    stop() {
      // Without the admin token we only stop listening, and the server soon stops a run that nobody follows.
      setStoppedKey(key);
      const token = tokens.get('admin');
      if (token && data) request(CancelRunDocument, { id: data.run.id }, { token }).catch(() => {});
    },
    resume() {
      setStoppedKey(undefined);
      setLatest(data && { key, data: { ...data, run: { ...data.run, state: 'QUEUED' } } });
      setAttempt(attempt + 1);
    },
  };
}
