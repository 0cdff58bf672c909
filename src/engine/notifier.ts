/**
 * A condition variable for async loops. Read `count`, do the work, then `wait(count)`: a notification that came
 * during the work ends the wait at once, where an event listener added afterwards would miss it.
 */
export class Notifier {
  /** How many times `notify` has been called. */
  count = 0;
  private readonly waiters = new Set<() => void>();

  readonly notify = (): void => {
    this.count++;
    for (const wake of this.waiters) wake();
  };

  /** Resolves once `count` exceeds `seen`, when the signal aborts, or after `milliseconds`. */
  wait(
    seen: number,
    { signal, milliseconds }: { signal?: AbortSignal; milliseconds?: number },
  ): Promise<void> {
    if (this.count > seen || signal?.aborted) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        this.waiters.delete(wake);
        resolve();
      };
      const timer = milliseconds === undefined ? undefined : setTimeout(wake, milliseconds);
      signal?.addEventListener('abort', wake);
      this.waiters.add(wake);
    });
  }
}
