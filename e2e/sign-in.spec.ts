import { link, openFolder, pathsIn, row } from "./support/dashboard.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";

test("a token signs in, and the page that was asked for opens", async ({ page, server, volume }) => {
  await volume.write({ "100%/a%20b/here.txt": "x" });
  await page.context().clearCookies();
  const wanted = `${volume.href("100%/a%20b")}?sort=size`;
  await page.goto(wanted);

  await page.getByLabel("Token").fill("not a token");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("not accepted");
  await expectAccessible(page);

  await page.getByLabel("Token").fill(` ${server.token} `);
  await page.keyboard.press("Enter");
  await expect(link(page, "here.txt")).toBeVisible();
  expect(page.url()).toBe(server.url + wanted);
});

test("a one-time link works once and leaves no secret in the address", async ({ page, server, volume }) => {
  const { token } = await server.api.createSignInLink();
  const address = `/login?next=${encodeURIComponent(volume.href())}#token=${token}`;
  await page.context().clearCookies();
  await page.goto(address);
  await expect(page).toHaveURL(volume.href());

  await page.context().clearCookies();
  await page.goto(address);
  await expect(page.getByRole("main").getByRole("alert")).toContainText("used already");
  expect(page.url()).not.toContain(token);
});

test("signing in never leads to another site", async ({ page, server }) => {
  const elsewhere = `lan.test:${server.port}/volumes/main`;
  for (const next of [`//${elsewhere}`, `/\\${elsewhere}`, `http://${elsewhere}`, `/.//${elsewhere}`]) {
    await page.goto(`/login?next=${encodeURIComponent(next)}`);
    await expect(page.getByRole("heading", { name: "Volumes" })).toBeVisible();
    expect(new URL(page.url()).origin).toBe(server.url);
  }
});

test("a change made after the sign-in has lapsed goes through after signing in", async ({ page, server, volume }) => {
  await volume.write({ "a.txt": "a", "b.txt": "b" });
  await openFolder(page, volume.href());
  await row(page, "a.txt").click();
  await page.context().clearCookies();
  await page.keyboard.press("Delete");

  const dialog = page.getByRole("dialog", { name: "Sign in again" });
  await dialog.getByLabel("Token").fill(server.token);
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expect(dialog).toBeHidden();
  await expect.poll(() => pathsIn(volume.api)).toEqual(["b.txt"]);
});

test("the account menu keeps a theme and signs out", async ({ page }) => {
  await page.goto("/volumes/main");
  await page.getByRole("button", { name: "Account" }).click();
  await expect(page.getByRole("menu")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("menuitemradio", { name: "Dark theme" }).click();
  await page.reload();
  await expect(page.locator("html")).toHaveClass(/dark/);

  await page.getByRole("button", { name: "Account" }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(page.getByLabel("Token")).toBeVisible();
  expect((await page.request.get("/api/v1/session")).status()).toBe(401);
});
