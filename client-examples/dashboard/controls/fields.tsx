// Controls that each edit one parameter of the address.
import { type KeyboardEvent, type ReactNode, useId } from 'react';
import { joinList, navigate, useAddress } from '../state/address.js';

export interface Choice {
  value: string;
  label: string;
  disabled?: boolean;
}

export interface Named {
  label: string;
  name: string;
}

export const choicesOf = (labels: Record<string, string>): Choice[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

export function Group({ legend, children }: { legend: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="group">
      <legend>{legend}</legend>
      {children}
    </fieldset>
  );
}

export function Field({
  label,
  children,
}: {
  label: string;
  children: (id: string) => ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children(id)}
    </div>
  );
}

export function Select({
  label,
  value,
  choices,
  onChange,
  onKeyDown,
}: {
  label: string;
  value: string;
  choices: Choice[];
  onChange(value: string): void;
  onKeyDown?(event: KeyboardEvent<HTMLSelectElement>): void;
}): ReactNode {
  return (
    <Field label={label}>
      {(id) => (
        <select
          id={id}
          value={value}
          onChange={(event) => onChange(event.target.value)}
          onKeyDown={onKeyDown}
        >
          {choices.map(({ label: text, ...option }) => (
            <option key={option.value} {...option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** Without a `value`, the choice may be left to the method. */
export function ChoiceField({
  label,
  name,
  labels,
  value,
}: Named & { labels: Record<string, string>; value?: string }): ReactNode {
  const chosen = useAddress().choice(name, labels);
  return (
    <Select
      label={label}
      value={value ?? chosen ?? ''}
      choices={choicesOf(value === undefined ? { '': 'The method’s default', ...labels } : labels)}
      onChange={(next) => navigate({ [name]: next })}
    />
  );
}

export function Toggle({
  label,
  name,
  labels,
  value,
}: Named & { labels: Record<string, string>; value: string }): ReactNode {
  const id = useId();
  return (
    <div className="toggle" role="radiogroup" aria-label={label}>
      {choicesOf(labels).map((choice) => (
        <label key={choice.value}>
          <input
            type="radio"
            name={id}
            checked={choice.value === value}
            onChange={() => navigate({ [name]: choice.value })}
          />
          {choice.label}
        </label>
      ))}
    </div>
  );
}

export function Checkbox({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

export function Switch({ label, name }: Named): ReactNode {
  const checked = useAddress().text(name) !== undefined;
  return (
    <Checkbox
      label={label}
      checked={checked}
      onChange={(on) => navigate({ [name]: on ? 'yes' : undefined })}
    />
  );
}

/** In a closed list these keys choose at once, which would add every item that they pass. */
function openFirst(event: KeyboardEvent<HTMLSelectElement>) {
  const chooses =
    /^(Arrow.*|Page.*|Home|End|\S)$/.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
  if (!chooses || !event.currentTarget.showPicker) return;
  event.preventDefault();
  event.currentTarget.showPicker();
}

/** Several of many choices: the chosen ones as chips, and a list to add from. */
export function ListField({
  label,
  name,
  choices,
  chosen,
  optional,
}: Named & { choices: Choice[]; chosen: string[]; optional?: boolean }): ReactNode {
  const set = (values: string[]) => navigate({ [name]: joinList(values) });
  const prompt = { value: '', label: chosen.length > 0 ? 'Add…' : 'The method’s default' };
  return (
    <div className="list-field">
      <Select
        label={label}
        value=""
        choices={[prompt, ...choices.filter(({ value }) => !chosen.includes(value))]}
        onChange={(value) => set([...chosen, value])}
        onKeyDown={openFirst}
      />
      <Chips choices={choices} chosen={chosen} optional={optional} onChange={set} />
    </div>
  );
}

/** Unless the list is `optional`, its last item cannot be removed. */
export function Chips({
  choices,
  chosen,
  optional,
  onChange,
}: {
  choices: Choice[];
  chosen: string[];
  optional?: boolean;
  onChange(chosen: string[]): void;
}): ReactNode {
  const labelOf = (value: string) => choices.find((choice) => choice.value === value)?.label ?? value;
  return (
    <ul className="chips">
      {chosen.map((value) => (
        <li key={value}>
          {labelOf(value)}
          {(optional || chosen.length > 1) && (
            <button
              aria-label={`Remove ${labelOf(value)}`}
              onClick={() => onChange(chosen.filter((each) => each !== value))}
            >
              ×
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}
