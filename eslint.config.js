import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'

const forbid = (...group) => ({ 'no-restricted-imports': ['error', { patterns: [{ group }] }] })

export default defineConfig(
  { ignores: ['**/dist/', '.tap/', '**/.scratch/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      // `{}` is the honest type of "no params".
      '@typescript-eslint/no-empty-object-type': [
        'error',
        { allowObjectTypes: 'always', allowInterfaces: 'with-single-extends' },
      ],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['{shared,server,client}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // The layers: shared/ runs anywhere, and the server and the client never meet.
  { files: ['shared/**'], rules: forbid('node:*', '**/server/**', '**/client/**') },
  { files: ['client/**'], rules: forbid('node:*', '**/server/**') },
  { files: ['server/**'], rules: forbid('**/client/**') },
  // A type test is made of expressions and names that only the compiler reads.
  {
    files: ['test/**/*.{ts,tsx,cts}'],
    rules: {
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
    },
  },
)
