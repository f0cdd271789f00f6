import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { test as base, expect, type Page } from "@playwright/test";
import { link } from "../support/dashboard.ts";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

type Variables = Record<string, string>;

/** A newcomer's terminal: an empty folder outside the checkout, and nothing left over from `npm run` or from Tome. */
function openTerminal(home: string, endings: (() => Promise<unknown>)[]) {
  const folder = join(home, "project");
  mkdirSync(folder);
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(TOME_|NEXT_|npm_(package|lifecycle|command|config_local_prefix)|NODE_ENV|FORCE_COLOR)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    PATH: process.env.PATH.split(":")
      .filter((entry) => !entry.includes("node_modules"))
      .join(":"),
    TOME_DATA: join(home, "data"),
    TOME_CONFIG: join(home, "login.json"),
  };

  function start(line: string, { cwd = folder, variables = {} as Variables } = {}) {
    // In a group of its own, so that what it starts ends with it.
    const child = spawn("bash", ["-ec", line], { cwd, env: { ...env, ...variables }, detached: true, stdio: "pipe" });
    child.stdin.end();
    const said = { stdout: "", all: "" };
    child.stdout.on("data", (chunk) => (said.stdout += chunk));
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (said.all += chunk));
    let running = true;
    const closed = once(child, "close").finally(() => (running = false));
    const stop = (signal: NodeJS.Signals = "SIGINT") => {
      if (running) process.kill(-child.pid, signal);
      return closed;
    };
    endings.push(() => stop("SIGKILL"));
    return { said, closed, stop, isRunning: () => running };
  }

  return {
    home,
    folder,
    /** Runs a line that must succeed, and gives its standard output. */
    async run(line: string, options?: Parameters<typeof start>[1]) {
      const { said, closed } = start(line, options);
      expect((await closed)[0], `${line}\n${said.all}`).toBe(0);
      return said.stdout.trim();
    },
    /** Starts a server and waits for its first sign-in link. */
    async serve(line: string, options?: Parameters<typeof start>[1]) {
      const { said, stop, isRunning } = start(line, options);
      const signInLink = () => /(http\S+#token=\S+)\s/.exec(said.all)?.[1];
      await expect.poll(() => signInLink() !== undefined || !isRunning()).toBe(true);
      expect(signInLink(), said.all).toBeDefined();
      return { signInLink: signInLink(), url: new URL(signInLink()).origin, output: () => said.all, stop };
    },
  };
}

export type Terminal = ReturnType<typeof openTerminal>;

export const test = base.extend<{ terminal: Terminal }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  terminal: async ({}, use) => {
    const home = realpathSync(mkdtempSync(join(tmpdir(), "tome-install-")));
    const endings = [];
    await use(openTerminal(home, endings));
    for (const end of endings) await end();
    rmSync(home, { recursive: true, force: true });
  },
});

/** A first visit: the printed link signs in, the CLI is signed in already, and each sees what the other wrote. */
export async function expectWorkingProduct(page: Page, terminal: Terminal, tome: string, { url, signInLink }) {
  const failures: string[] = [];
  page.on("response", (response) => {
    if (response.status() >= 500 || (response.status() === 404 && response.url().includes("/_next/"))) {
      failures.push(`${response.status()} ${response.url()}`);
    }
  });
  await page.goto(signInLink);
  await expect(page.getByRole("heading", { name: "Volumes", exact: true })).toBeVisible();

  await terminal.run(`${tome} create first
    printf 'step,loss\\n1,0.5\\n2,0.25\\n' | ${tome} put first - '100% é.csv'
    head -c 20000000 /dev/urandom > large.bin
    ${tome} put first large.bin
    ${tome} get first large.bin - | cmp - large.bin`);
  expect(JSON.parse(await terminal.run(`${tome} preview first '100% é.csv' --json`)).rowCount).toBe(2);

  await page.goto(`${url}/volumes/main/first/files`);
  await link(page, "100% é.csv").click();
  await expect(page.getByRole("region", { name: "Preview", exact: true })).toContainText("2 rows · 2 columns");
  await terminal.run(`echo later | ${tome} put first - later.txt`);
  await expect(link(page, "later.txt")).toBeVisible();

  expect((await (await fetch(`${url}/api/v1/openapi.json`)).json()).paths).toHaveProperty(["/api/v1/volumes"]);
  expect(await (await fetch(`${url}/api`)).json()).toMatchObject({ code: "NotFound" });
  const listed = await terminal.run(`curl -fsSO ${url}/api/cli/tome.mjs && node tome.mjs ls first`);
  expect(listed.split("\n")).toEqual(["100% é.csv", "large.bin", "later.txt"]);
  expect(failures).toEqual([]);
}

export { expect };
