import { type Level, type Logger, pino } from 'pino';

/** Logs only these fields: a database driver's error may also hold its connection, or a statement's data. */
const describeError = (error: unknown): unknown =>
  error instanceof Error
    ? {
        type: error.constructor.name,
        message: error.message,
        code: (error as NodeJS.ErrnoException).code,
        stack: error.stack,
      }
    : String(error);

/** The log goes to standard error, one JSON object a line. */
export const openLog = (level: Level | 'silent'): Logger =>
  pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
      serializers: { err: describeError },
    },
    pino.destination(2),
  );
