import { defineConfig } from "@playwright/test";
import { findBrowser } from "./scripts/lib/browser.mjs";

// The address bar's popups cost a second of computing in each test. This list replaces Playwright's, so it has those
// of its entries that change how a page behaves.
const UNWANTED_FEATURES = [
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,PreloadTopChromeWebUI",
  "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable",
  "PaintHolding,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,PreconnectToSearch",
];

export default defineConfig({
  testDir: "e2e",
  testMatch: "**/*.spec.ts",
  // `npm run test:cluster` starts the services that these need.
  testIgnore: process.env.TOME_TEST_DATABASE_URL ? [] : "e2e/cluster/**",
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  // A test that needs its second try is reported as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findBrowser(),
      // lan.test is a plain-HTTP origin that browsers do not trust as they do loopback.
      args: ["--host-resolver-rules=MAP lan.test 127.0.0.1", `--disable-features=${UNWANTED_FEATURES}`],
    },
  },
});
