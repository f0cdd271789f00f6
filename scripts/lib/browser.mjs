import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** A Chromium that is installed already: CHROME_PATH, or one on the path. */
export function findBrowser() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROME_PATH || [...onPath, MAC_CHROME].find((path) => existsSync(path));
}

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: "inherit", timeout: 900_000 }).status === 0;

/** Uses an installed Chromium, else Debian's where we may install it, else Playwright's download. */
export function ensureBrowser() {
  if (findBrowser()) return;
  const mayUseApt = process.getuid?.() === 0 && existsSync("/etc/debian_version");
  if (mayUseApt && succeeds("apt-get", "update") && succeeds("apt-get", "install", "-y", "chromium")) return;
  if (succeeds("npx", "playwright", "install", "chromium")) return;
  console.error("error: The browser tests need Chromium.\nhint: Install it, or set CHROME_PATH.");
  process.exit(1);
}
