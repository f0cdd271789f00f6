import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { link } from "../support/dashboard.ts";
import { TOME_BIN } from "../support/server.ts";
import { CHECKOUT, expect, expectWorkingProduct, test } from "./support.ts";

const WAYS_TO_SERVE = [
  "npm start -- --port 0",
  "npx next start --hostname 127.0.0.1 --port 0",
  "npm run dev -- --port 0",
];

for (const line of WAYS_TO_SERVE) {
  test(`\`${line}\` serves the whole product, and changes no source`, async ({ page, terminal }) => {
    const changes = () => terminal.run("git status --porcelain && git diff", { cwd: CHECKOUT });
    const before = await changes();
    const server = await terminal.serve(line, { cwd: CHECKOUT });
    await expectWorkingProduct(page, terminal, `node "${TOME_BIN}"`, server);
    await page.close();
    await server.stop();
    expect(await changes()).toBe(before);
  });
}

test("`npx tome` leaves the build as it is, though it was made with other settings", async ({ terminal }) => {
  const builtAt = () => statSync(join(CHECKOUT, "dist", "cli", "main.js")).mtimeMs;
  const before = builtAt();
  await terminal.run("npx tome --version", { cwd: CHECKOUT, variables: { TOME_BASE_PATH: "/elsewhere" } });
  expect(builtAt()).toBe(before);
});

test("`npm run demo` serves sample volumes, and leaves nothing behind", async ({ page, terminal }) => {
  const variables = { TMPDIR: terminal.folder };
  const { signInLink, stop } = await terminal.serve("npm run demo -- --port 0", { cwd: CHECKOUT, variables });
  await page.goto(signInLink);
  await page.getByRole("link", { name: "sample-8b" }).click();
  await link(page, "model-00001-of-00004.safetensors").click();
  await expect(page.getByRole("region", { name: "Preview", exact: true })).toContainText("8.03");
  await page.close();
  await stop();
  expect(await terminal.run("find . -name 'tome*'")).toBe("");
  expect(existsSync(join(terminal.home, "data"))).toBe(false);
});
