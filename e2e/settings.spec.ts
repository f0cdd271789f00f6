import type { Page } from "@playwright/test";
import { ApiClient } from "../lib/client/api-client.ts";
import { randomText } from "../lib/core/names.ts";
import { DAY } from "../lib/core/time.ts";
import { openFolder, toast } from "./support/dashboard.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";

const tabs = (page: Page) => page.getByRole("navigation", { name: "Settings" }).getByRole("link");
const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const rowOf = (page: Page, text: string) => page.getByRole("row").filter({ hasText: text });
const signIn = (page: Page, token: string) => page.request.post("/api/v1/session", { data: { token } });

async function takeSecret(page: Page) {
  const secret = await page.getByRole("dialog", { name: "Copy the token now" }).locator("code").innerText();
  await expectAccessible(page);
  await button(page, "Done").click();
  return secret;
}

async function addPerson(api: ApiClient, role) {
  const { name } = await api.access.addPerson({ name: `${role}-${randomText(6)}`, role });
  return { name, token: (await api.access.createPersonalToken(name)).secret };
}

test("a token is made for one volume, shown once, and revoked", async ({ page, server, volume }) => {
  await page.goto("/settings");
  await button(page, "New token").click();
  await page.getByLabel("Name").fill("<b>trainer</b>");
  await page.getByLabel("Role").selectOption("Editor");
  await page.getByLabel("Scope").selectOption("main");
  await page.getByRole("checkbox", { name: volume.name }).check();
  await page.getByLabel("Expires").selectOption("In 30 days");
  await expectAccessible(page);
  await button(page, "Create token").click();
  const token = await takeSecret(page);

  const trainer = new ApiClient({ url: server.url, token });
  const session = await trainer.session();
  expect(session).toMatchObject({ role: "editor", environment: "main", volumes: [volume.id] });
  expect(Math.round((Date.parse(session.expiresAt) - Date.now()) / DAY)).toBe(30);
  await expect(rowOf(page, "<b>trainer</b>")).toContainText(`${volume.name} in main`);
  expect(await page.content()).not.toContain(token);
  await expectAccessible(page);

  await button(page, "New token").click();
  await page.getByLabel("Name").fill("<b>trainer</b>");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("already have a token");
  await button(page, "Cancel").click();

  await button(page, "Revoke <b>trainer</b>").click();
  await button(page, "Revoke token").click();
  await expect(rowOf(page, "<b>trainer</b>")).toHaveCount(0);
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(trainer.session()).rejects.toMatchObject({ code: "Unauthenticated" });
});

test("a person is added, promoted and removed", async ({ page, server }) => {
  await page.goto("/settings?tab=people");
  await button(page, "Add a person").click();
  await page.getByRole("textbox", { name: "Name" }).fill("colleague");
  await page.keyboard.press("Enter");
  const colleague = new ApiClient({ url: server.url, token: await takeSecret(page) });
  expect(await colleague.session()).toMatchObject({ name: "colleague", role: "viewer" });

  await button(page, "Role of colleague: Viewer").click();
  await page.getByRole("menuitemradio", { name: "Editor" }).click();
  await expect(button(page, "Role of colleague: Editor")).toBeVisible();
  expect(await colleague.session()).toMatchObject({ role: "editor" });
  await expect(rowOf(page, "Built in").getByRole("button")).toHaveCount(0);
  await expectAccessible(page);

  await button(page, "Actions for colleague").click();
  await page.getByRole("menuitem", { name: "Remove" }).click();
  await button(page, "Remove person").click();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(rowOf(page, "colleague")).toHaveCount(0);
  await expect(colleague.session()).rejects.toMatchObject({ code: "Unauthenticated" });
});

test("the audit log is paged and searched, and outlives a volume", async ({ page, server, volume }) => {
  await volume.api.delete({ confirm: volume.id });
  for (let count = 0; count < 105; count++) await server.api.createSignInLink();
  await page.goto("/settings?tab=audit");
  await expect(page.getByRole("row")).toHaveCount(101);
  await button(page, "Show older events").scrollIntoViewIfNeeded();
  await expect(rowOf(page, `Deleted the volume main/${volume.name}`)).toBeVisible();

  await page.getByLabel("Search the log").fill(volume.name);
  await expect(page).toHaveURL(/search=/);
  await page.reload();
  await expect(page.getByRole("row")).toHaveText([/What/, /Deleted the volume.*admin/, /Created the volume/]);
  await expectAccessible(page);
  await page.getByLabel("Kind").selectOption("Tokens");
  await expect(page.getByText("No events found")).toBeVisible();
});

test("defaults reach new volumes, and the dialog for one shows them", async ({ page, server }) => {
  await page.goto("/settings?tab=defaults");
  await page.getByLabel("Quota").fill("2");
  await page.getByLabel("Retention").fill("30");
  await expectAccessible(page);
  await button(page, "Save").click();
  await expect(toast(page, "Saved the defaults")).toBeVisible();
  try {
    expect(await server.api.createVolume({ name: "defaulted" })).toMatchObject({ quotaMiB: 2048, retentionDays: 30 });
    await page.goto("/volumes/main");
    await button(page, "New volume").click();
    await expect(page.getByRole("dialog").getByLabel("Quota")).toHaveValue("2");
  } finally {
    await server.api.access.changeDefaults({ quotaMiB: null, retentionDays: 7 });
  }
});

test("the CLI tab leads to the CLI, and to an API reference that fetches nothing", async ({ page, server }) => {
  await page.goto("/settings?tab=cli");
  await expect(page.getByText(`tome login ${server.url}`)).toBeVisible();
  await expectAccessible(page);
  const cli = await page.request.get(await page.getByRole("link", { name: "one file" }).getAttribute("href"));
  expect(await cli.text()).toMatch(/^#!\/usr\/bin\/env node/);

  await page.getByRole("link", { name: "API reference" }).click();
  await expect(page.getByRole("article").filter({ hasText: "Create a token" })).toContainText("expiresInSeconds");
  expect(await page.evaluate(() => performance.getEntriesByType("resource").length)).toBe(0);
});

test("each role and scope is offered only what it may do", async ({ page, server, volume }) => {
  for (const [role, roles] of Object.entries({ viewer: ["Viewer"], editor: ["Viewer", "Editor"] })) {
    await signIn(page, (await addPerson(server.api, role)).token);
    await page.goto("/settings?tab=people");
    await expect(tabs(page)).toHaveText(["Tokens", "CLI"]);
    await expect(page.getByRole("row")).toHaveText([/Name/, /personal.*this sign-in/]);
    await button(page, "New token").click();
    await expect(page.getByLabel("Role").getByRole("option")).toHaveText(roles);
  }
  await signIn(
    page,
    (await server.api.access.createToken({ name: "one", role: "admin", volumes: [volume.id] })).secret,
  );
  await page.goto("/settings");
  await expect(tabs(page)).toHaveText(["Tokens", "Audit log", "CLI"]);
  await page.goto("/volumes/main");
  await expect(page.getByRole("table").getByRole("link")).toHaveText([volume.name]);
  await expect(button(page, "New volume")).toHaveCount(0);
  await button(page, `Actions for ${volume.name}`).click();
  await expect(page.getByRole("menuitem")).toHaveText(["History", "Settings", "Edit quota and labels…", "Delete…"]);
});

test("an open page follows a demotion, and asks for a sign-in once access has ended", async ({
  page,
  server,
  volume,
}) => {
  const { name, token } = await addPerson(server.api, "editor");
  await signIn(page, token);
  await volume.write({ "a.txt": "a" });
  await Promise.all([page.waitForResponse("**/events"), openFolder(page, volume.href())]);
  await expect(button(page, "Upload")).toBeVisible();
  await server.api.access.changePerson(name, { role: "viewer" });
  await expect(button(page, "Upload")).toHaveCount(0);
  await server.api.access.removePerson(name);
  await expect(page.getByRole("dialog", { name: "Sign in again" })).toBeVisible();
});
