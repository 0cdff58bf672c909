// The address is the only state of a view, so that any view can be shared. What is left out has its default.
import { createContext, useContext } from 'react';
import { createStore } from './store.js';

export type Changes = Record<string, string | undefined>;

export interface Address {
  text(name: string): string | undefined;
  number(name: string): number | undefined;
  list(name: string): string[] | undefined;
  choice<Value extends string>(name: string, choices: Record<Value, unknown>): Value | undefined;
}

/** The query string in the browser's address bar. */
export const locationSearch = createStore(location.search);
addEventListener('popstate', () => locationSearch.set(location.search));

/** A revision's number means nothing for other populations, so a change to one of these drops it. */
const CHOOSES_DATA = ['view', 'population', 'populations', 'sex', 'region', 'strata'];

function searchWith(changes: Changes): string {
  const parameters = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(changes)) {
    if (value) parameters.set(name, value);
    else parameters.delete(name);
  }
  return `?${parameters}`.replaceAll('%3A', ':').replaceAll('%2C', ',');
}

export const addressWith = (changes: Changes): string =>
  searchWith(CHOOSES_DATA.some((name) => name in changes) ? { revision: undefined, ...changes } : changes);

/** The same address on the dashboard, from either page. */
export const dashboardUrl = (changes: Changes): string =>
  new URL(`./${addressWith({ ...changes, figure: undefined })}`, document.baseURI).href;

export const embedUrl = (changes: Changes, figure: string): string =>
  new URL(`embed${addressWith({ ...changes, figure })}`, document.baseURI).href;

/** Only a change of view adds to the history, so that Back does not retrace every control. */
export function navigate(changes: Changes): void {
  history['view' in changes ? 'pushState' : 'replaceState'](null, '', addressWith(changes));
  if ('view' in changes) scrollTo(0, 0);
  locationSearch.set(location.search);
}

// A stratum may hold a comma.
export const joinList = (items: string[]): string =>
  items.map((item) => item.replaceAll('~', '~0').replaceAll(',', '~1')).join(',');

const splitList = (text: string) =>
  text.split(',').map((item) => item.replaceAll('~1', ',').replaceAll('~0', '~'));

export function parseAddress(search: string): Address {
  const parameters = new URLSearchParams(search);
  const text = (name: string) => parameters.get(name) || undefined;
  return {
    text,
    number: (name) => (Number.isFinite(Number(text(name))) ? Number(text(name)) : undefined),
    list: (name) => (text(name) ? [...new Set(splitList(text(name)!))] : undefined),
    choice: <Value extends string>(name: string, choices: Record<Value, unknown>) =>
      Object.keys(choices).find((each) => each === text(name)) as Value | undefined,
  };
}

/** The query string that the view shows. It follows `locationSearch` once the populations in that have loaded. */
export const SearchContext = createContext('');

export const useAddress = (): Address => parseAddress(useContext(SearchContext));

/** "1914-1918, 2020" as numbers. Undefined if the text is not such a list. */
export function parseRanges(text: string | undefined): number[] | undefined {
  const numbers = new Set<number>();
  for (const part of text?.replace(/\s*[-–]\s*/g, '-').match(/[^\s,;]+/g) ?? []) {
    const [, first, last = first] = /^(\d{1,4})(?:-(\d{1,4}))?$/.exec(part) ?? [];
    if (first === undefined || Number(last) < Number(first)) return undefined;
    for (let each = Number(first); each <= Number(last); each++) numbers.add(each);
  }
  return numbers.size > 0 ? [...numbers].sort((a, b) => a - b) : undefined;
}
