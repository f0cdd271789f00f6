import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { MINUTE } from "../lib/core/time.ts";
import { freePort } from "../scripts/lib/free-port.mjs";
import { beginLogin } from "./support/browser-login.ts";
import { runTome } from "./support/cli.ts";
import { link } from "./support/dashboard.ts";
import { examplesIn } from "./support/docs.ts";
import { dropFiles, writeTree } from "./support/drop.ts";
import { expect } from "./support/fixtures.ts";
import { signOnAs, startIdentityProvider } from "./support/identity-provider.ts";
import { NGINX, startNginx } from "./support/nginx.ts";
import { startServer } from "./support/server.ts";
import { buildForSubPath, SUB_PATH } from "./support/sub-path-build.ts";
import { digest, test } from "./support/uploads.ts";

const bytes = randomBytes(50_000_000);

test.skip(!NGINX, "needs nginx");

/** A server behind nginx, whose `locations` call it 127.0.0.1:3000. */
async function startSite(locations: string, subPath = "") {
  const bin = subPath ? await buildForSubPath() : undefined;
  const [provider, port] = [await startIdentityProvider(), await freePort()];
  const url = `http://127.0.0.1:${port}${subPath}`;
  provider.register(url);
  const server = await startServer({ bin, env: { ...provider.env, TOME_PUBLIC_URL: url, TOME_PROXIES: "1" } });
  const nginx = await startNginx(port, locations.replace(":3000", `:${server.port}`));
  const volume = server.api.volume((await server.api.createVolume({ name: "v" })).id);
  return { url, server, nginx, volume, stop: () => Promise.all([nginx.stop(), server.stop(), provider.stop()]) };
}

for (const subPath of ["", SUB_PATH]) {
  test.describe(`behind nginx with its default settings, at ${subPath || "/"}`, () => {
    let site: Awaited<ReturnType<typeof startSite>>;
    let astray: string[];
    test.beforeAll(async () => {
      test.setTimeout(20 * MINUTE);
      site = await startSite(`location ${subPath || "/"} { proxy_pass http://127.0.0.1:3000; }`, subPath);
    });
    test.afterAll(() => site.stop());
    test.beforeEach(async ({ context }) => {
      astray = [];
      context.on("request", (sent) => {
        const address = sent.url();
        if (address.startsWith(new URL(site.url).origin) && !address.startsWith(site.url)) astray.push(address);
      });
    });
    test.afterEach(() => expect(astray).toEqual([]));

    async function open(context, address: string) {
      const page = await context.newPage();
      await page.goto(site.url + address);
      await signOnAs(page, "editor");
      return page;
    }

    test("a deep link leads through sign-in to its file, and the pages link to each other", async ({ context }) => {
      await site.volume.writeFile("100%/a%20b #?/模型.csv", "step,loss\n1,0.125\n");
      const address = `/volumes/main/v/files/100%25/a%2520b%20%23%3F/${encodeURIComponent("模型.csv")}`;
      const page = await open(context, address);
      await expect(page.getByText("0.125")).toBeVisible();
      await page.reload();
      await expect(page.getByText("0.125")).toBeVisible();
      expect(page.url()).toBe(site.url + address);
      const download = page.waitForEvent("download");
      await page
        .getByRole("region", { name: "Preview", exact: true })
        .getByRole("button", { name: "Download" })
        .click();
      expect(readFileSync(await (await download).path(), "utf8")).toBe("step,loss\n1,0.125\n");

      await page.getByRole("navigation", { name: "Volume" }).getByRole("link", { name: "History" }).click();
      await expect(page).toHaveURL(`${site.url}/volumes/main/v/history`);
      await page.goto(site.url);
      await expect(page).toHaveURL(`${site.url}/volumes/main`);
      await page.goto(`${site.url}/settings?tab=cli`);
      await expect(page.getByText(`tome login ${site.url}`)).toBeVisible();
      await page.getByRole("button", { name: "Account" }).click();
      await page.getByRole("menuitem", { name: "Sign out" }).click();
      await expect(page.getByLabel("Token")).toBeVisible();
      expect(page.url()).toBe(`${site.url}/login`);
    });

    test("50 MB go up from the browser", async ({ context, scratch }) => {
      const page = await open(context, "/volumes/main/v/files");
      await expect(page.getByRole("button", { name: "Upload", exact: true }).first()).toBeVisible();
      await dropFiles(page, [join(writeTree(scratch, { "dropped.bin": bytes }), "dropped.bin")]);
      await expect(page.getByRole("region", { name: "Uploads" })).toContainText("Upload complete", { timeout: 90_000 });
      expect(digest(await site.volume.readFile("dropped.bin"))).toBe(digest(bytes));
      expect(site.nginx.errors()).toContain("client intended to send too large body");
    });

    test("the CLI signs in, and 50 MB go up and come down", async ({ context, scratch }) => {
      const login = await beginLogin(site.url, scratch);
      const page = await open(context, login.link.slice(site.url.length));
      await page.getByRole("button", { name: "Approve" }).click();
      expect(await login.ended).toMatchObject({ code: 0 });
      const other = randomBytes(bytes.length);
      writeTree(scratch, { "put.bin": other });
      const { stdout, stderr } = await login.tome("put", "v", "put.bin", "--json");
      expect(stdout, stderr).toContain('"files": 1');
      expect(JSON.parse(stdout).bytesTransferred).toBeGreaterThanOrEqual(other.length);
      expect(digest((await login.tome("get", "v", "put.bin", "-")).bytes)).toBe(digest(other));
    });

    test("changes arrive by the event stream", async ({ context }) => {
      const page = await open(context, "/volumes/main/v/files");
      await expect(page.getByRole("button", { name: "Upload", exact: true }).first()).toBeVisible();
      // A stream of the test's own, since the page would also get the change by polling.
      await page.evaluate(async (address) => {
        const source = new EventSource(address);
        globalThis.heard = new Promise((resolve) => source.addEventListener("message", ({ data }) => resolve(data)));
        await new Promise((resolve) => source.addEventListener("ready", resolve));
      }, `${site.url}/api/v1/events`);
      const { commit } = await site.volume.writeFile("live.txt", "x");
      expect(JSON.parse(await page.evaluate("heard"))).toMatchObject({ head: commit });
      await expect(link(page, "live.txt")).toBeVisible();
    });
  });
}

test("the documented nginx settings take 50 MB in one request, and pass on the caller's address", async () => {
  const site = await startSite(examplesIn("docs/operation.md", "nginx")[0]);
  try {
    const headers = { authorization: `Bearer ${site.server.token}`, "x-forwarded-for": "192.0.2.1" };
    const answer = await fetch(`${site.url}/api/v1/volumes/v/files/a%23b`, { method: "PUT", headers, body: bytes });
    expect(answer.headers.get("x-request-id")).toMatch(/^[\da-f]{32}$/);
    expect(digest(await site.volume.readFile("a#b"))).toBe(digest(bytes));
    const longPath = Array(16).fill("模".repeat(85)).join("/");
    const env = { ...site.server.env, TOME_URL: site.url };
    expect(await runTome(["mkdir", "v", longPath], { env })).toMatchObject({ code: 0 });
    expect(await runTome(["ls", "v", longPath], { env })).toMatchObject({ code: 0 });

    const from = { method: "POST", headers, localAddress: "127.0.0.2" };
    await once(request(`${site.url}/api/v1/session/links`, from).end(), "response");
    expect((await site.server.api.access.audit()).items[0]).toMatchObject({ address: "127.0.0.2" });
  } finally {
    await site.stop();
  }
});
