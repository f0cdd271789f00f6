import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  resolve: { alias: { "@": fileURLToPath(new URL(".", import.meta.url)) } },
  oxc: { target: "node20" },
  test: {
    projects: [
      { extends: true, test: { name: "unit", include: ["{lib,components}/**/*.test.ts"], ...timeouts } },
      // These drive the built product; Playwright runs the *.spec.ts files beside them.
      { extends: true, test: { name: "e2e", include: ["e2e/**/*.test.ts"], ...timeouts } },
    ],
  },
});
