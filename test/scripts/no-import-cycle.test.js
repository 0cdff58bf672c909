import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Linter } from 'eslint';
import { expect, it, onTestFinished } from 'vitest';
import { noImportCycle } from '../../scripts/no-import-cycle.mjs';

it('reports a cycle, even through an import of types, and not two ways to one file', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'graunt-cycle-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const files = {
    'a.js': "import './leaf.js';\nimport './b.js';",
    'b.ts': "import './leaf.js';\nexport * from './c.js';",
    'c.ts': "import type { A } from './a.js';",
    'leaf.ts': '',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const config = { plugins: { own: { rules: { cycle: noImportCycle } } }, rules: { 'own/cycle': 'error' } };
  expect(new Linter({ cwd }).verify(files['a.js'], config, join(cwd, 'a.js'))).toMatchObject([
    { line: 2, message: 'This import makes a cycle: b.ts → c.ts → a.js.' },
  ]);
});
