import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/vendor", "**/bin", "**/obj"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, L: "readonly" } },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",

      // Names stay text only as long as nothing is given to the page as HTML.
      "no-restricted-syntax": [
        "error",
        "AssignmentExpression[left.property.name=/HTML$/]",
        "Identifier[name='insertAdjacentHTML']",
      ],
    },
  },
];
