/**
 * An async generator's `return()` waits for the pending `await`, which in a subscription may never resolve. This
 * wrapper first aborts the signal that it gave the generator, so that unsubscribing takes effect at once.
 */
export function stoppable<Item>(
  start: (signal: AbortSignal) => AsyncGenerator<Item, void>,
): AsyncIterableIterator<Item> {
  const stop = new AbortController();
  const items = start(stop.signal);
  return {
    next: () => items.next(),
    return() {
      stop.abort();
      return items.return();
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
