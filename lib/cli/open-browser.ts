import { spawn } from "node:child_process";

function opener(): string | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return BROWSER === "none" ? undefined : BROWSER;
  if (process.platform === "darwin") return "open";
  if (process.platform === "win32") return "explorer";
  // Without a display, xdg-open would start a text browser and use up a one-time link.
  return DISPLAY || WAYLAND_DISPLAY ? "xdg-open" : undefined;
}

/** Answers whether a browser was started. */
export function openBrowser(url: string): Promise<boolean> {
  const program = opener();
  if (!program) return Promise.resolve(false);
  return new Promise((resolve) => {
    spawn(program, [url], { stdio: "ignore", detached: true })
      .on("spawn", () => resolve(true))
      .on("error", () => resolve(false))
      .unref();
  });
}
