import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const NEED_SERVICES = ["lib/store/{postgres,s3}/**/*.test.ts", "e2e/cluster/**/*.test.ts"];

// Only there to end a test that hangs; a slow machine must not reach it.
const TIMEOUT = 400_000;

const project = (name, include, exclude) => ({
  extends: true,
  test: { name, include, exclude, testTimeout: TIMEOUT, hookTimeout: TIMEOUT },
});

const embedded = [
  project("unit", ["{lib,components}/**/*.test.ts"], NEED_SERVICES),
  // These drive the built product; Playwright runs the *.spec.ts files beside them.
  project("e2e", ["e2e/**/*.test.ts"], NEED_SERVICES),
];

// With the services that `npm run test:cluster` starts, the suites above the stores run on those instead.
const cluster = [project("cluster", ["lib/{store,engine,auth,api}/**/*.test.ts", ...NEED_SERVICES], [])];

export default defineConfig({
  resolve: { alias: { "@": fileURLToPath(new URL(".", import.meta.url)) } },
  oxc: { target: "node20" },
  test: {
    // These tests mostly wait for other processes, so no core is kept free for Vitest itself.
    maxWorkers: "100%",
    // Extra certificates slow down each start of Node, and the tests speak only to loopback.
    env: { NODE_EXTRA_CA_CERTS: "" },
    projects: process.env.TOME_TEST_DATABASE_URL ? cluster : embedded,
  },
});
