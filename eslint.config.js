import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.mjs';

// From the top down. A layer may import only those below it.
const LAYERS = [
  'bin',
  'resolvers',
  'schema',
  'src/server',
  'src/engine',
  'src/store',
  'src/export',
  'src/import',
  'src/mortality',
  'src/math',
  'src/common',
];
const PURE = ['src/mortality', 'src/math', 'src/common'];

const layering = LAYERS.slice(1).map((layer, position) => {
  const above = LAYERS.slice(0, position + 1).map((each) => each.replace('src/', ''));
  const patterns = [
    { regex: `^(\\.\\./)+(src/)?(${above.join('|')})/`, message: 'Imports point down the layers, never up.' },
  ];
  if (PURE.includes(layer)) {
    patterns.push({
      regex: '^(node:|graphql|type-graphql|typeorm|pg$|piscina)',
      message: 'The mathematics knows nothing of GraphQL, Postgres or threads.',
    });
  }
  return { files: [`${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default [
  { ignores: ['dist', '.graunt', '**/__generated__', 'client-examples/dashboard/api/generated.ts'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['client-examples/*/*.jsx', 'test/browser/**'],
    languageOptions: { globals: globals.browser },
  },
  ...layering,
  {
    plugins: { graunt: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: { 'graunt/no-import-cycle': 'error' },
  },
];
