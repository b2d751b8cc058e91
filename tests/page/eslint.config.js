import js from '@eslint/js';
import globals from 'globals';

export default [
  js.configs.recommended,
  { files: ['cli/page/*.js'], languageOptions: { globals: { ...globals.browser, CodeMirror: 'readonly' } } },
  { files: ['tests/page/*.js'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    // Data must stay text.
    files: ['cli/page/*.js'],
    rules: {
      'no-eval': 'error',
      'no-restricted-syntax': ['error', 'Identifier[name=/^(innerHTML|outerHTML|insertAdjacentHTML|srcdoc)$/]'],
    },
  },
];
