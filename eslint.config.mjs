import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Holds the layers that docs/architecture.md describes. */
const layer = (files, regex, message) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

const IMPURE = '^(?!\\.|node:(path|buffer)$)|\\.\\./(config|workspace|lsp|cli|protocol)\\b';

/** A later entry takes the place of an earlier one for its files, so each repeats that the core is pure. */
const coreLayer = (files, above, message = '') =>
  layer(
    `server/src/core/${files}`,
    `${IMPURE}|\\./(${above})/`,
    `The core is pure: no disk, no processes, no editor. ${message}`,
  );

export default defineConfig(
  { ignores: ['dist', '.vscode-test'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{client,server}/src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      // The lexer and the interpreter compare the integers of typed arrays with constant enums.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      'arrow-body-style': 'error',
      'max-lines': ['error', 330],
    },
  },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    // To AssemblyScript, `<i8>` and `<u32>` are conversions between types that TypeScript takes for one.
    files: ['server/src/core/scan/assembly/**'],
    rules: { '@typescript-eslint/no-unnecessary-type-assertion': 'off' },
  },
  coreLayer('**', 'graph|context|features', 'The map and what it is made of know no question.'),
  layer(
    'server/src/core/graph/**',
    '^(?!\\./|\\.\\./(collections|task)$)',
    'The graph algorithms know nothing of C.',
  ),
  coreLayer('{context,edits,symbols,problems}/**', 'features', 'What features share knows none of them.'),
  coreLayer('features/*.ts', '(?!)'),
  layer(
    'server/src/core/features/*/**',
    `${IMPURE}|^\\.\\./(?!\\.\\./)|/features/`,
    'The core is pure, and features share code only through the folders above them.',
  ),
  layer(
    'server/src/config/**',
    '^(vscode|node:(fs|child_process))|\\.\\./(workspace|lsp|cli|protocol)\\b',
    'Configuration is read through the FileSystem that it is given.',
  ),
  layer(
    'server/src/workspace/**',
    '^vscode|\\.\\./(lsp|cli|protocol)\\b',
    'The workspace knows no front end.',
  ),
  layer(
    'client/src/**',
    'server/src/(?!protocol$|core/text$|core/files/file-kinds$)',
    'The client asks the server.',
  ),
);
