import { newId, randomText } from "../lib/core/names.ts";
import { link, openFolder, toast } from "./support/dashboard.ts";
import { expect, expectAccessible, test } from "./support/fixtures.ts";

const newEnvironment = () => `e-${randomText(8).toLowerCase()}`;

test("a volume is created, edited, renamed and deleted from the list", async ({ page, server }) => {
  const environment = newEnvironment();
  const dialog = page.getByRole("dialog");
  const choose = async (volume: string, item: string) => {
    await page.getByRole("button", { name: `Actions for ${volume}` }).click();
    await page.getByRole("menuitem", { name: item }).click();
  };
  await page.goto("/");
  await page.getByRole("button", { name: "New volume" }).click();
  await dialog.getByLabel("Name").fill("bad name");
  await dialog.getByLabel("Environment").fill(environment);
  await page.keyboard.press("Enter");
  await expect(dialog.getByRole("alert")).toContainText("not a valid volume name");
  await expectAccessible(page);
  await dialog.getByLabel("Name").fill("weights");
  await page.keyboard.press("Enter");
  await expect(page.getByText("This volume is empty")).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("link", { name: environment }).click();
  await choose("weights", "Edit quota and labels");
  await dialog.getByLabel("Quota").fill("1.5");
  await dialog.getByRole("button", { name: "Add label" }).click();
  await page.keyboard.type("team");
  await dialog.getByLabel("Value of label 1").fill("vision");
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("row", { name: /weights/ })).toContainText("of 1.5 GiB");
  const info = await server.api.volume("weights", environment).info();
  expect(info).toMatchObject({ quotaMiB: 1536, labels: { team: "vision" } });
  await expectAccessible(page);

  await choose("weights", "Rename");
  await dialog.getByLabel("New name").fill("models");
  await expectAccessible(page);
  await page.keyboard.press("Enter");

  await server.api.volume(info.id).holdMount(newId("mo"), { host: "gpu-7", path: "/mnt/models" });
  await choose("models", "Delete");
  await expect(dialog).toContainText("gpu-7:/mnt/models");
  await dialog.getByLabel("Type models to confirm").fill("models");
  await expect(dialog.getByRole("button", { name: "Delete volume" })).toBeDisabled();
  await dialog.getByRole("checkbox").check();
  await expectAccessible(page);
  await dialog.getByRole("button", { name: "Delete volume" }).click();
  await expect(page.getByText("Create your first volume")).toBeVisible();
  await expect(server.api.volume(info.id).info()).rejects.toMatchObject({ code: "VolumeNotFound" });
  await expectAccessible(page);
});

test("the list is searched and sorted through its address, in any environment", async ({ page, server }) => {
  const environment = newEnvironment();
  for (const [name, size] of Object.entries({ "run-10": 5, "run-9": 50, corpus: 500 })) {
    const { id } = await server.api.createVolume({ name, labels: { kind: name.split("-")[0] } }, environment);
    await server.api.volume(id).writeFile("data", new Uint8Array(size));
  }
  const listed = page.getByRole("table").getByRole("link");
  await page.goto("/volumes/main");
  await page.getByRole("button", { name: "Environment: main" }).click();
  await page.getByRole("menuitemradio", { name: environment }).click();
  await expect(listed).toHaveText(["corpus", "run-9", "run-10"]);

  await page.getByRole("searchbox").fill("kind=RUN");
  await expect(listed).toHaveText(["run-9", "run-10"]);
  await page.getByRole("button", { name: "Size" }).click();
  await page.getByRole("button", { name: "Size" }).click();
  await page.reload();
  await expect(listed).toHaveText(["run-10", "run-9"]);

  await page.goto("/");
  await expect(page).toHaveURL(`/volumes/${environment}`);
});

test("settings show what history costs, change limits and labels, and purge", async ({ page, volume }) => {
  await volume.write({ "model.bin": new Uint8Array(3072).fill(1) });
  await volume.write({ "model.bin": new Uint8Array(1024).fill(2) });
  await volume.api.update({ labels: { old: "yes" } });
  await page.goto(`/volumes/main/${volume.name}/settings`);
  const section = (name: string) => page.getByRole("region", { name, exact: true });
  await expect(section("Usage")).toContainText(/Files1\.0 KiB.*History3\.0 KiB.*Stored4\.0 KiB/);
  await expect(section("About")).toContainText(volume.id);

  await page.getByLabel("Retention").fill("a month");
  await page.keyboard.press("Enter");
  await expect(section("Limits").getByRole("alert")).toContainText("must be a number");
  await page.getByLabel("Retention").fill("30");
  await page.keyboard.press("Enter");
  await expect(toast(page, "Saved the limits")).toBeVisible();

  await page.getByLabel("Key of label 1").fill("new");
  await volume.api.update({ labels: { theirs: "kept" } });
  await section("Labels").getByRole("button", { name: "Save" }).click();
  await expect(toast(page, "Saved the labels")).toBeVisible();
  const { labels, retentionDays } = await volume.api.info();
  expect({ labels, retentionDays }).toEqual({ labels: { new: "yes", theirs: "kept" }, retentionDays: 30 });

  await volume.api.holdMount(newId("mo"), { host: "gpu-7", path: "/mnt/x", readOnly: true });
  await expect(section("Live mounts")).toContainText("gpu-7:/mnt/x");
  await expectAccessible(page);

  await page.getByRole("button", { name: "Purge history" }).click();
  await page.getByLabel(`Type ${volume.name} to confirm`).fill(volume.name);
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expect(section("Usage")).toContainText("History0 B");
});

test("an open page follows a rename, and never slips to a namesake", async ({ page, server, volume }) => {
  await volume.write({ "run /a.txt": "a" });
  await openFolder(page, volume.href("run "));
  const name = `${volume.name}-2`;
  await volume.api.update({ name });
  await expect(page).toHaveURL(`/volumes/main/${name}/files/run%20`);
  await expect(link(page, "a.txt")).toBeVisible();

  await volume.api.delete({ confirm: volume.id });
  await server.api.createVolume({ name });
  await expect(page.getByText("This volume was deleted")).toBeVisible();
});

test("an address that leads nowhere says so and offers a way on", async ({ page, volume }) => {
  const pages = {
    "/nowhere": "No such page",
    "/volumes/nowhere": "No such environment",
    "/volumes/main/nothing/files": "No such volume",
    [volume.href("a/b")]: "Nothing is at this path",
    [`${volume.href()}?at=99`]: "No such commit",
  };
  for (const [address, title] of Object.entries(pages)) {
    await page.goto(address);
    await expect(page.getByRole("paragraph").filter({ hasText: title })).toBeVisible();
    await expectAccessible(page);
  }
});

test("each role is offered only what it may do", async ({ page, volume }) => {
  await volume.write({ "a.txt": "a" });
  const offered = {
    viewer: { menu: ["Open", "Download", "Copy the path", "History"], writes: 0 },
    editor: {
      menu: ["Open", "Download", "Rename", "Move to", "Copy to", "Copy the path", "History", "Delete"],
      writes: 1,
    },
  };
  for (const [role, { menu, writes }] of Object.entries(offered)) {
    const session = { name: "someone", role, environment: null, volumes: null, expiresAt: null };
    await page.route("**/api/v1/session", (route) => route.fulfill({ json: session }));
    await openFolder(page, volume.href());
    await expect(page.getByRole("button", { name: "Upload", exact: true })).toHaveCount(writes);
    await link(page, "a.txt").click({ button: "right" });
    await expect(page.getByRole("menuitem")).toHaveText(menu.map((label) => new RegExp(`^${label}`)));

    await page.goto(`/volumes/main/${volume.name}/settings`);
    await expect(page.getByRole("region", { name: "Limits" })).toContainText("7 days");
    await expect(page.getByRole("button", { name: /Delete volume|Purge/ })).toHaveCount(0);

    await page.goto("/volumes/main");
    await page.getByRole("button", { name: `Actions for ${volume.name}` }).click();
    await expect(page.getByRole("menuitem")).toHaveText(["History", "Settings"]);
    await expect(page.getByRole("button", { name: "New volume" })).toHaveCount(writes);
  }
});
