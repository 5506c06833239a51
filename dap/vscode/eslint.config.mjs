// ESLint runs from the project's root, so that it sees every script.
import js from "@eslint/js";
import ts from "typescript-eslint";

const NODE_GLOBALS = ["AbortSignal", "URL", "navigator", "process", "setTimeout"];

export default ts.config(
  { ignores: ["build*/", "**/out/"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ["dap/vscode/{src,page}/**/*.{ts,mjs}"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "no-undef": "off" }, // The compiler checks names.
  },
  {
    files: ["dap/vscode/src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": "error" },
  },
  {
    files: ["tests/**"],
    languageOptions: {
      globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, "readonly"])),
    },
  },
  { files: ["**/test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  { rules: { eqeqeq: "error", "max-len": ["error", { code: 100 }] } },
);
