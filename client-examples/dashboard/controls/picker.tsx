import { useCombobox } from 'downshift';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { type Answer, useLastDefined } from '../api/use-query.js';
import { whole } from '../charts/format.js';
import type { Choice } from './fields.js';

export interface Matches {
  choices: Choice[];
  /** How many more match than the server sent. */
  more: number;
}

interface PickerProps {
  label: string;
  /** The present choice, shown until something is typed. */
  current?: string;
  placeholder?: string;
  /** A hook that searches the server. It is given undefined while the list is closed. */
  useMatches(search: string | undefined): Answer<Matches>;
  onChoose(value: string): void;
}

/** Names that begin with the text come first, so that Enter after "niger" is not Nigeria, nor "mali" Somalia. */
function bestFirst(choices: Choice[], text: string): Choice[] {
  const typed = text.trim();
  const isSame = (left: string) => left.localeCompare(typed, 'en', { sensitivity: 'base' }) === 0;
  const rank = ({ value, label }: Choice) =>
    isSame(label.slice(0, typed.length)) ? 0 : isSame(value) ? 1 : 2;
  return [...choices].sort(
    (a, b) => rank(a) - rank(b) || a.label.localeCompare(b.label, 'en', { numeric: true }),
  );
}

function statusOf({ data, error }: Answer<Matches>): string {
  if (error) return error.message;
  if (!data) return 'Searching…';
  if (data.more > 0) return `${whole(data.more)} more. Type to narrow the list.`;
  return data.choices.length === 0 ? 'Nothing matches.' : '';
}

/** A combobox for lists too long to load: type to search, arrows to move, Enter to choose, Escape to close. */
export function Picker({ label, current, placeholder, useMatches, onChoose }: PickerProps): ReactNode {
  const [text, setText] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [highlighted, setHighlighted] = useState(0);
  const answer = useMatches(isOpen ? text : undefined);
  // The last list stays in view while the next one loads.
  const items = useLastDefined(isOpen ? answer.data && bestFirst(answer.data.choices, text) : []) ?? [];
  const isStale = isOpen && !answer.data;

  const combobox = useCombobox({
    items,
    isOpen,
    inputValue: text,
    selectedItem: null,
    // Downshift would highlight nothing in a list that fills after it opens.
    highlightedIndex: isOpen ? Math.min(highlighted, items.length - 1) : -1,
    onHighlightedIndexChange: (changes) => setHighlighted(Math.max(0, changes.highlightedIndex)),
    itemToString: () => '',
    // Leaving the field chooses nothing.
    stateReducer: (_, { type, changes }) =>
      type === useCombobox.stateChangeTypes.InputBlur ? { ...changes, selectedItem: null } : changes,
    onIsOpenChange(changes) {
      setOpen(changes.isOpen);
      setHighlighted(0);
      if (!changes.isOpen) setText('');
    },
    onSelectedItemChange: ({ selectedItem }) => selectedItem && onChoose(selectedItem.value),
  });

  function search(typed: string) {
    setText(typed);
    setHighlighted(0);
    setOpen(true);
  }

  // A quick typist presses Enter before the matches arrive, and means the best of them.
  const awaitsMatches = useRef(false);
  function onKeyDown(event: KeyboardEvent & { preventDownshiftDefault?: boolean }) {
    awaitsMatches.current = event.preventDownshiftDefault = event.key === 'Enter' && isStale;
  }
  useEffect(() => {
    if (!awaitsMatches.current || isStale) return;
    awaitsMatches.current = false;
    if (items.length === 0) return;
    combobox.closeMenu();
    onChoose(items[0].value);
  });

  return (
    <div className="field picker">
      <label {...combobox.getLabelProps()}>{label}</label>
      <input
        {...combobox.getInputProps({
          onChange: (event) => search(event.currentTarget.value),
          onKeyDown,
          placeholder: current ?? placeholder,
          className: current ? 'has-choice' : undefined,
          spellCheck: false,
        })}
      />
      <div className="matches" hidden={!isOpen}>
        <ul {...combobox.getMenuProps({ 'aria-label': 'Matches', tabIndex: -1 })}>
          {items.map((item, index) => (
            <li
              key={item.value}
              {...combobox.getItemProps({
                item,
                index,
                'aria-selected': index === combobox.highlightedIndex,
              })}
            >
              {item.label}
            </li>
          ))}
        </ul>
        {isOpen && <p role="status">{statusOf(answer)}</p>}
      </div>
    </div>
  );
}
