// What the commands show. Results go to standard output; progress and remarks go to standard error.

const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

/** A one-line progress bar. It draws nothing unless the stream is a terminal. */
export class ProgressBar {
  private shown = '';

  constructor(private readonly stream: NodeJS.WriteStream = process.stderr) {}

  /** The callback for one stage of the work. A `total` of 0 is not known, and shows the label alone. */
  stage(label: string): (done: number, total: number) => void {
    return (done, total) => {
      const { stream } = this;
      if (!stream.isTTY || process.env.TERM === 'dumb') return;
      const bar = '#'.repeat(total && Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '.');
      const line = total ? `${label} [${bar}] ${Math.floor((100 * done) / total)}%` : `${label}...`;
      if (line === this.shown) return;
      // A line that wraps cannot be drawn over.
      stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
      this.shown = line;
    };
  }

  clear(): void {
    if (this.shown) this.stream.write(CLEAR_LINE);
    this.shown = '';
  }
}

/** Columns that hold numbers are aligned to the right. */
export function tableText(header: string[], rows: (string | number)[][]): string {
  const all = [header, ...rows];
  const widths = header.map((_, x) => all.reduce((most, row) => Math.max(most, String(row[x]).length), 0));
  const padded = (cell: string | number, x: number): string =>
    typeof rows[0]?.[x] === 'number' ? String(cell).padStart(widths[x]) : String(cell).padEnd(widths[x]);
  return all.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

/** Writes a result. Resolves to false if the reader closed the pipe, as `head` does, which is no failure. */
export function print(text: string): Promise<boolean> {
  // The write callback gets the error. Without a listener it would also crash the process.
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => {});
  return new Promise((resolve, reject) =>
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) =>
      error && error.code !== 'EPIPE' ? reject(error) : resolve(!error),
    ),
  );
}
