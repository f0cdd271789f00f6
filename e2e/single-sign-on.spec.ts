import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { MiB } from "../lib/core/limits.ts";
import { beginLogin } from "./support/browser-login.ts";
import { dropFiles, writeTree } from "./support/drop.ts";
import { expect, expectAccessible } from "./support/fixtures.ts";
import { signOnAs, singleSignOnLink, startIdentityProvider } from "./support/identity-provider.ts";
import { startServer } from "./support/server.ts";
import { test as base, digest } from "./support/uploads.ts";

const test = base.extend<object, { provider: Awaited<ReturnType<typeof startIdentityProvider>> }>({
  provider: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const provider = await startIdentityProvider();
      await use(provider);
      provider.stop();
    },
    { scope: "worker" },
  ],
  server: [
    async ({ provider }, use) => {
      const server = await startServer({ env: provider.env });
      provider.register(server.url);
      await use(server);
      await server.stop();
    },
    { scope: "worker" },
  ],
});

test.beforeEach(({ page }) => page.context().clearCookies());

const alert = (page) => page.getByRole("main").getByRole("alert");
const sessionOf = async (page) => (await page.request.get("/api/v1/session")).json();

test("someone on the allow-list comes back to the page that they asked for", async ({ page, server, volume }) => {
  await volume.write({ "100%/a b/here.txt": "x" });
  const wanted = `${volume.href("100%/a b")}?sort=size`;
  await page.goto(wanted);
  await expect(singleSignOnLink(page)).toBeVisible();
  await expectAccessible(page);
  await signOnAs(page, "editor");
  await expect(page.getByRole("link", { name: "here.txt" })).toBeVisible();
  expect(page.url()).toBe(server.url + wanted);
  expect(await sessionOf(page)).toMatchObject({ name: "editor@example.com", role: "editor" });
  const [event] = (await server.api.access.audit()).items;
  expect(event).toMatchObject({ action: "session.started", actor: "editor@example.com" });
});

test("a group gives a role, which goes when the group does", async ({ page, provider }) => {
  provider.accounts.operator = { groups: ["staff", "storage"] };
  await page.goto("/settings?tab=people");
  await signOnAs(page, "operator");
  await expect(page.getByRole("row", { name: /operator@example.com/ })).toContainText(/Admin.*Single sign-on/);
  const made = await page.request.post("/api/v1/tokens", { data: { name: "theirs", role: "viewer" } });
  const headers = { authorization: `Bearer ${(await made.json()).secret}` };
  expect((await page.request.get("/api/v1/volumes", { headers })).status()).toBe(200);

  provider.accounts.operator = { groups: ["staff"] };
  await page.context().clearCookies();
  await page.goto("/login");
  await signOnAs(page, "operator");
  await expect(alert(page)).toContainText("no access");
  expect((await page.request.get("/api/v1/volumes", { headers })).status()).toBe(401);
});

test("nobody has access by default, or by an unverified address, until an admin adds them", async ({
  page,
  server,
  provider,
}) => {
  provider.accounts.unverified = { email: "editor@example.com", email_verified: false };
  for (const account of ["unverified", "newcomer"]) {
    await page.context().clearCookies();
    await page.goto("/login");
    await signOnAs(page, account);
    await expect(alert(page)).toContainText("no access");
    expect(await sessionOf(page)).toMatchObject({ code: "Unauthenticated" });
  }
  await expectAccessible(page);
  await server.api.access.addPerson({ name: "Newcomer@example.com", role: "viewer" });
  await singleSignOnLink(page).click();
  await expect(page.getByRole("heading", { name: "Volumes" })).toBeVisible();
  expect(await sessionOf(page)).toMatchObject({ name: "newcomer@example.com", role: "viewer" });
});

test("a cancelled attempt says so, and the provider's answer is no use to another browser", async ({ page }) => {
  await page.goto("/login");
  await singleSignOnLink(page).click();
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(alert(page)).toContainText("cancelled");

  await singleSignOnLink(page).click();
  await page.getByLabel("Account").fill("editor");
  await page.context().clearCookies({ name: /^tome_/ });
  await page.getByRole("button", { name: "Log in" }).click();
  await expect(alert(page)).toContainText("another browser");
  expect(await sessionOf(page)).toMatchObject({ code: "Unauthenticated" });
});

test("while the provider is away, the page says so and a token still works", async ({ page }) => {
  const away = await startIdentityProvider();
  away.stop();
  const server = await startServer({ env: away.env });
  try {
    await page.goto(`${server.url}/login`);
    await singleSignOnLink(page).click();
    await expect(alert(page)).toContainText("not answering");
    await page.getByLabel("Token").fill(server.token);
    await page.keyboard.press("Enter");
    await expect(page.getByRole("heading", { name: "Volumes" })).toBeVisible();
  } finally {
    await server.stop();
  }
});

test("an upload waits out a lapsed sign-in, which is renewed in another tab", async ({
  page,
  scratch,
  volume,
  tray,
}) => {
  const bytes = randomBytes(48 * MiB);
  await page.goto(volume.href());
  await signOnAs(page, "editor");
  await expect(page.getByRole("button", { name: "Upload", exact: true }).first()).toBeVisible();
  // The browser drops the cookie, as it does when its age is up, once some of the file has arrived.
  let uploads = 0;
  await page.route("**/blocks", async (route) => {
    if (++uploads === 5) await page.context().clearCookies({ name: "tome_session" });
    await route.continue();
  });
  await dropFiles(page, [join(writeTree(scratch, { "model.bin": bytes }), "model.bin")]);
  await expect(tray).toContainText("Waiting for you to sign in");
  expect(await volume.api.info()).toMatchObject({ head: 0 });

  const [tab] = await Promise.all([page.context().waitForEvent("page"), singleSignOnLink(page).click()]);
  await expect(tab.getByRole("heading", { name: "Volumes" })).toBeVisible();
  await tab.close();
  await expect(tray).toContainText("Upload complete", { timeout: 60_000 });
  expect(digest(await volume.api.readFile("model.bin"))).toBe(digest(bytes));
});

test("tome login is approved in a browser, and the terminal acts as that person", async ({ page, server, scratch }) => {
  const login = await beginLogin(server.url, scratch);
  await page.goto(login.link);
  await signOnAs(page, "editor");
  await expect(page.getByText(login.code)).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Approve" }).click();
  await expect(page.getByText("Go back to your terminal")).toBeVisible();
  expect(await login.ended).toEqual({ code: 0, messages: expect.stringContaining("as editor@example.com (editor)") });
  const { stdout } = await login.tome("create", "from-the-terminal", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ createdBy: "editor@example.com" });
});

test("tome login fails when it is refused in the browser", async ({ page, server, scratch }) => {
  const login = await beginLogin(server.url, scratch);
  await page.goto(login.link);
  await page.getByLabel("Token").fill(server.token);
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Refuse" }).click();
  expect(await login.ended).toEqual({ code: 1, messages: expect.stringContaining("refused in the browser") });
  expect(await login.tome("list")).toMatchObject({ code: 1 });
});
