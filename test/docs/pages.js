import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const pathOf = (page) => join(fileURLToPath(new URL('../..', import.meta.url)), page);
export const textOf = (page) => readFileSync(pathOf(page), 'utf8');

/** Every Markdown page, by its path from the root. */
export const PAGES = [
  ...readdirSync(pathOf('.')),
  ...readdirSync(pathOf('docs'), { recursive: true }).map((name) => join('docs', name)),
].filter((name) => name.endsWith('.md'));
