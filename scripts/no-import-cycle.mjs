// An ESLint rule that refuses import cycles. Unlike no-cycle of eslint-plugin-import it counts imports of types,
// which make a cycle for the reader even though they vanish at run time.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import typescript from 'typescript';

/** @typedef {{ file: string, position: number }} Import */

/**
 * The project's own files that a text imports.
 * @type {(file: string, text: string) => Import[]}
 */
const importsIn = (file, text) =>
  typescript.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const path = resolve(dirname(file), fileName);
    const stem = path.replace(/\.js$/, '');
    const found = [`${stem}.ts`, `${stem}.tsx`, path].find(
      (each) => /\.m?[jt]sx?$/.test(each) && existsSync(each),
    );
    return found ? [{ file: found, position: pos }] : [];
  });

/** @type {Map<string, { modified: number, imports: Import[] }>} */
const cache = new Map();

/** @type {(file: string) => Import[]} */
function importsOf(file) {
  // An editor keeps the linter running while files change.
  const modified = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (modified === undefined) return [];
  const cached = cache.get(file);
  if (cached?.modified === modified) return cached.imports;
  const imports = importsIn(file, readFileSync(file, 'utf8'));
  cache.set(file, { modified, imports });
  return imports;
}

/**
 * A chain of imports that leads from one file to another, by depth-first search.
 * @type {(from: string, to: string, visited: Set<string>) => string[] | undefined}
 */
function findChain(from, to, visited) {
  if (from === to) return [to];
  if (visited.has(from)) return undefined;
  visited.add(from);
  for (const { file } of importsOf(from)) {
    const rest = findChain(file, to, visited);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** @type {import('eslint').Rule.RuleModule} */
export const noImportCycle = {
  meta: { type: 'problem', messages: { cycle: 'This import makes a cycle: {{chain}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      const visited = new Set();
      for (const { file, position } of importsIn(filename, sourceCode.text)) {
        const chain = findChain(file, filename, visited)?.map((each) => relative(cwd, each));
        if (!chain) continue;
        const loc = sourceCode.getLocFromIndex(position);
        context.report({ loc, messageId: 'cycle', data: { chain: chain.join(' → ') } });
      }
    },
  }),
};
