import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { PAGES, pathOf, textOf } from './pages.js';

/** GitHub's anchor for each heading of a page. */
const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );

it.each(PAGES)('%s links to files and headings that exist', (page) => {
  const links = new Set([...textOf(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => link));
  const isBroken = (link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(pathOf(target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  };
  expect([...links].filter(isBroken)).toEqual([]);
});
