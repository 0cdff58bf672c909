/**
 * An async generator's `return()` waits for the pending `await`, which in a subscription may never resolve. This
 * wrapper first aborts the signal that it gave the generator, so that unsubscribing takes effect at once. The
 * signal also aborts when the generator ends by itself.
 */
export function stoppable<Item>(
  start: (signal: AbortSignal) => AsyncGenerator<Item, void>,
): AsyncIterableIterator<Item> {
  const stop = new AbortController();
  const items = start(stop.signal);
  return {
    async next() {
      const result = await items.next().catch((error: unknown) => {
        stop.abort();
        throw error;
      });
      if (result.done) stop.abort();
      return result;
    },
    return() {
      stop.abort();
      return items.return();
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
