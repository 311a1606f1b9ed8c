import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv/", "build/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, vis: "readonly", KSP_STYLE: "readonly", KspPlayer: "readonly", KspCourse: "readonly" } },
    rules: {
      complexity: ["error", 16],
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "A user's names must stay text: build markup with dom.js.",
        })),
      ],
    },
  },
];
