/** Resolves at the first SIGTERM or SIGINT. Later ones are ignored, since npm forwards the terminal's signal again. */
export function stopSignal(): Promise<void> {
  return new Promise((stop) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => stop());
  });
}
