import { quoted } from '../refusal.js';
import type { GivenLayout } from '../types.js';
import { normalised } from '../vocabulary/phrases.js';

export type Synonyms = Record<string, string>;

const NO_SYNONYMS: Synonyms = {};

/** The user's synonyms win over the `detected` ones. */
export function synonymsOf({ synonyms = [] }: GivenLayout, detected: Synonyms = {}): Synonyms {
  const entries = [
    ...Object.entries(detected),
    ...synonyms.map(({ word, means }) => [normalised(word), means.trim()]),
  ];
  return entries.length > 0 ? Object.fromEntries(entries) : NO_SYNONYMS;
}

export function meaningOf(text: string, synonyms: Synonyms): string {
  if (synonyms === NO_SYNONYMS) return text;
  const word = normalised(text);
  return Object.hasOwn(synonyms, word) ? synonyms[word] : text;
}

/** A synonym counts only where it makes sense: "1 means male" leaves the age 1 alone. */
export const parseLabel = <Label>(
  text: string,
  synonyms: Synonyms,
  parse: (text: string) => Label | undefined,
): Label | undefined => {
  const meaning = meaningOf(text, synonyms);
  return parse(meaning) ?? (meaning === text ? undefined : parse(text));
};

/** The way out of a refusal for an unknown word. */
export const synonymAdvice = (text: string, example: string): string =>
  `Say what it means in the layout's synonyms, as in {"word": ${quoted(text)}, "means": "${example}"}.`;

export const roleAdvice = (name: string, role: string): string =>
  `in the layout's columns, as in {"name": ${quoted(name)}, "role": "${role}"}`;
