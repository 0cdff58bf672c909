export interface Finding {
  /** A problem stops Graunt from working, and makes the command fail. A warning may be what the operator meant. */
  status: 'ok' | 'warning' | 'problem';
  topic: 'settings' | 'database' | 'encryption' | 'schema' | 'space' | 'connections' | 'locks' | 'workers';
  /** What was found and, unless it is ok, what to do. */
  text: string;
}

export type Verdict = Omit<Finding, 'topic'>;

export const ok = (text: string): Verdict => ({ status: 'ok', text });
export const warning = (text: string): Verdict => ({ status: 'warning', text });
export const problem = (text: string): Verdict => ({ status: 'problem', text });

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|\[?::1\]?)$/i.test(host);
