import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target"] },
  { ...js.configs.recommended, files: ["**/*.{js,jsx}"] },
  {
    files: ["**/*.{js,jsx}"],
    languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "prefer-const": "error",
      // Users' text must stay text, and their data out of the browser's storage.
      "no-restricted-syntax": [
        "error",
        "JSXAttribute[name.name='dangerouslySetInnerHTML']",
        "MemberExpression[property.name=/^(inner|outer|insertAdjacent)HTML$/]",
      ],
    },
  },
  {
    files: ["www/**/*.{js,jsx}"],
    languageOptions: { globals: { ...globals.browser, WORKER_SOURCE: "readonly", WASM_BASE64: "readonly" } },
    rules: { "no-restricted-globals": ["error", "fetch", "localStorage", "sessionStorage", "indexedDB"] },
  },
  { files: ["{bin,scripts,benches,tests}/**/*.js"], languageOptions: { globals: globals.node } },
  { files: ["tests/{browser,elsewhere}/*.js"], languageOptions: { globals: globals.browser } },
];
