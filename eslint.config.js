import js from "@eslint/js";
import globals from "globals";
import unchecked from "./tests/js/unchecked.json" with { type: "json" };

export default [
  { ignores: [".venv/", "build/", "dist/", ...unchecked] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { "prefer-const": "error" } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
];
