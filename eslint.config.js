import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'
import { floors } from './lint/floors.js'

export default defineConfig(
  { ignores: ['**/dist/', '.tap/', '**/.scratch/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      curly: ['error', 'multi-line'],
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
    files: ['{shared,server,client,tools}/**/*.ts'],
    plugins: { layout: { rules: { floors } } },
    rules: {
      'layout/floors': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['{shared,server,client,tools}/**/*.ts'],
    ignores: ['shared/schema/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['shapes', 'parts'].map((property) => ({
          property,
          message: "A plan's shapes are internal to shared/schema; ask a question from its entry.",
        })),
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  // These run where Node's modules do not.
  {
    files: [
      '{shared,client}/**',
      'server/{common,codegen,request,response,handlers,lifecycle,fetch}/**',
    ],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*'] }] },
  },
  {
    files: ['{shared,client}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Literal[regex.flags=/[uv]/]',
          message: "React Native's Babel preset rewrites this pattern, and changes its meaning.",
        },
      ],
    },
  },
  {
    files: ['server/{fastify,express,fetch,node,lifecycle,handlers,request,response}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'AssignmentExpression[left.type=MemberExpression] > :function',
          message:
            'V8 takes a function written here for a long-lived one, and keeps each request that ' +
            'it holds until a full collection. Name it first, or bind a method.',
        },
      ],
    },
  },
  // A type test is made of expressions and names that only the compiler reads.
  {
    files: ['test/**/*.{ts,tsx,cts}'],
    rules: {
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-unused-vars': 'off',
    },
  },
)
