import type { ReactNode } from 'react';
import { ApiError } from '../api/client.js';
import type { Severity } from '../api/generated.js';
import type { Answer } from '../api/use-query.js';
import { useCatalog } from '../state/catalog.js';
import { OPTION_WORDS } from '../state/options.js';

export interface Warning {
  code?: string;
  /** The page's own warnings have none, and count as CAUTION. */
  severity?: Severity;
  message: string;
}

export const SEVERITY_LABELS = { SEVERE: 'Do not publish as it stands', CAUTION: 'Caution' };

const SHOWN_AT_ONCE = 2;

/** The API's arguments that messages suggest, and the controls that set them. */
const CONTROL_NAMES: Record<string, string> = {
  'ageGroups: SINGLE': 'Split into single ages',
  'shocks: EXCLUDE': 'Leave out shock years',
  excludeYears: 'Years to leave out',
  poolYears: 'Years pooled',
  maxAge: 'Oldest age',
  minAge: 'Youngest age',
  shockPersistence: 'Shock left after a year',
  longTermImprovement: 'Long-term improvement',
};
const API_WORD = new RegExp(`\\b(${Object.keys(CONTROL_NAMES).join('|')}|[A-Z][A-Z\\d_]+)\\b`, 'g');

/** “A, B and C”, or “A, B, C and 9 more”. */
export const listOf = (names: string[], most = 4): string =>
  new Intl.ListFormat('en-GB').format(
    names.length > most + 1 ? [...names.slice(0, most), `${names.length - most} more`] : names,
  );

/** Puts the subjects' names before their warnings. One that several have is given once. */
export function aboutEach(subjects: { name: string; warnings?: Warning[] }[]): Warning[] {
  const found = new Map<string, { warning: Warning; names: Set<string> }>();
  for (const { name, warnings = [] } of subjects) {
    for (const warning of warnings) {
      found.set(warning.message, {
        warning,
        names: (found.get(warning.message)?.names ?? new Set<string>()).add(name),
      });
    }
  }
  return [...found.values()].map(({ warning, names }) => ({
    ...warning,
    message: `${listOf([...names])}: ${warning.message}`,
  }));
}

/** Says in an answer's error which of several requests failed. */
export const namingError = <Each extends Answer>(subject: string, answer: Each): Each => ({
  ...answer,
  error: answer.error && new ApiError(`${subject}: ${answer.error.message}`, answer.error.code),
});

/** Leaves out the kinds of warning that `others` already has, for other years perhaps. */
export const exceptKinds = (warnings: Warning[] = [], others: Warning[] = []): Warning[] =>
  warnings.filter(({ code }) => !others.some((each) => each.code === code));

export const withSeverity = (warnings: Warning[], severity: Severity): Warning[] =>
  warnings.filter((each) => (each.severity ?? 'CAUTION') === severity);

/** Replaces the API's names in a message by the page's: LEE_MILLER by Lee-Miller, maxAge by “Oldest age”. */
export function useInPlainWords(): (text: string) => string {
  const quoted = [...OPTION_WORDS, ...Object.entries(CONTROL_NAMES)];
  const names = new Map([
    ...useCatalog().methods.map(({ method, name }) => [method, name] as const),
    ...quoted.map(([value, words]) => [value, `“${words}”`] as const),
  ]);
  return (text) => text.replace(API_WORD, (word) => names.get(word) ?? word);
}

const paragraphsOf = (messages: string[]) => messages.map((message) => <p key={message}>{message}</p>);

function List({ messages, kind, label }: { messages: string[]; kind: string; label?: string }) {
  if (messages.length === 0) return null;
  const shown = messages.length > SHOWN_AT_ONCE + 1 ? SHOWN_AT_ONCE : messages.length;
  return (
    <div className={`notice ${kind}`} role={kind === 'caution' ? 'note' : 'alert'}>
      {label && <strong>{label}</strong>}
      {paragraphsOf(messages.slice(0, shown))}
      {messages.length > shown && (
        <details>
          <summary>{messages.length - shown} more</summary>
          {paragraphsOf(messages.slice(shown))}
        </details>
      )}
    </div>
  );
}

/** Errors, then warnings from the gravest down. Notes are folded away, so that the others get read. */
export function Notices({
  errors = [],
  warnings = [],
}: {
  errors?: Warning[];
  warnings?: Warning[];
}): ReactNode {
  const inPlainWords = useInPlainWords();
  const distinct = (notices: Warning[]) => [...new Set(notices.map(({ message }) => inPlainWords(message)))];
  const messagesOf = (severity: Severity) => distinct(withSeverity(warnings, severity));
  const notes = messagesOf('NOTE');
  return (
    <>
      <List messages={distinct(errors)} kind="error" />
      <List messages={messagesOf('SEVERE')} kind="severe" label={SEVERITY_LABELS.SEVERE} />
      <List messages={messagesOf('CAUTION')} kind="caution" label={SEVERITY_LABELS.CAUTION} />
      {notes.length > 0 && (
        <details className="notes">
          <summary>
            {notes.length === 1 ? 'A note' : `${notes.length} notes`} on how the data were treated
          </summary>
          {paragraphsOf(notes)}
        </details>
      )}
    </>
  );
}
