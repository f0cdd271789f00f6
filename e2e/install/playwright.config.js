import base from "../../playwright.config.js";

// Apart from `npm test`, because these reach the package registry and take minutes.
export default {
  ...base,
  testDir: ".",
  testMatch: "*.install.ts",
  outputDir: "../../test-results",
  timeout: 30 * 60_000,
  // `next dev` compiles each page when it is first asked for.
  expect: { timeout: 5 * 60_000 },
};
