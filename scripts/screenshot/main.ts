import { join } from "node:path";
import { chromium } from "@playwright/test";
import { packageRoot } from "../../lib/server/package-root.ts";
import { startTestServer } from "../../lib/server/testing/test-server.ts";
import { addModels } from "../demo/models.ts";
import { Studio } from "../demo/studio.ts";
import { findBrowser } from "../lib/browser.mjs";

const PICTURE = join(packageRoot(), "docs", "images", "dashboard.png");

const server = await startTestServer();
const browser = await chromium.launch({ executablePath: findBrowser() });
try {
  const studio = new Studio(server);
  await addModels(studio);
  studio.backdate(0);

  const page = await browser.newPage({
    baseURL: server.url,
    viewport: { width: 1280, height: 800 },
    deviceScaleFactor: 1.5,
    reducedMotion: "reduce",
  });
  await page.request.post("/api/v1/session", { data: { token: server.token } });
  await page.goto("/volumes/main/sample-8b/files/model-00001-of-00004.safetensors");
  await page.getByText("8,030,261,248").waitFor();
  await page.evaluate("document.fonts.ready");
  await page.screenshot({ path: PICTURE });
  console.log(PICTURE);
} finally {
  await browser.close();
  await server.close();
}
// Next.js leaves timers running.
process.exit();
