import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, test } from "./support/fixtures.ts";

// On another port, the browser counts a page as the same site and sends the cookie. lan.test gets no Sec-Fetch-Site.
for (const [host, otherHost, status] of [
  ["127.0.0.1", "127.0.0.1", 403],
  ["lan.test", "lan.test", 403],
  ["127.0.0.1", "localhost", 401],
] as const) {
  test(`a form on ${otherHost} cannot write with the cookie of ${host}`, async ({ page, server, volume }) => {
    const tome = `http://${host}:${server.port}`;
    await page.goto(`${tome}/login#token=${(await server.api.createSignInLink()).token}`);
    await expect(page.getByRole("heading", { name: "Volumes" })).toBeVisible();
    // Sent as plain text, the field's name and value make up a JSON body.
    const form = `<form method="post" enctype="text/plain" action="${tome}/api/v1/volumes/${volume.id}/commits">
      <input name='{"operations":[{"op":"mkdir","path":"a' value='b"}]}'><button>Send</button></form>`;
    const other = createServer((_request, response) => response.setHeader("content-type", "text/html").end(form));
    await once(other.listen(0, "127.0.0.1"), "listening");
    try {
      await page.goto(`http://${otherHost}:${(other.address() as AddressInfo).port}`);
      const [answer] = await Promise.all([page.waitForResponse("**/commits"), page.getByRole("button").click()]);
      expect(answer.status()).toBe(status);
      expect(await volume.api.info()).toMatchObject({ head: 0 });
      const sameBody = { data: answer.request().postData(), headers: { authorization: `Bearer ${server.token}` } };
      expect((await page.request.post(`/api/v1/volumes/${volume.id}/commits`, sameBody)).status()).toBe(200);
    } finally {
      other.close().closeAllConnections();
    }
  });
}

test("the dashboard keeps to its content security policy, which runs no other script", async ({ page, volume }) => {
  await volume.write({ "table.csv": "step,loss\n1,0.5\n", "notes.md": "# Notes", "code.js": "self.ran = true" });
  const violations: string[] = [];
  await page.exposeFunction("noteViolation", (text: string) => violations.push(text));
  await page.addInitScript(() =>
    addEventListener("securitypolicyviolation", (event) =>
      globalThis.noteViolation(`${event.effectiveDirective} ${event.blockedURI}`),
    ),
  );
  const policies = new Set<string>();
  const pages = {
    "/settings": "New token",
    "/no-such-page": "Tome",
    [volume.href("table.csv")]: "0.5",
    [volume.href("notes.md")]: "Notes",
    [volume.href("code.js")]: "self.ran",
  };
  for (const [address, text] of Object.entries(pages)) {
    policies.add((await page.goto(address)).headers()["content-security-policy"]);
    await expect(page.getByText(text).first()).toBeVisible();
  }
  expect(violations).toEqual([]);
  expect([...policies]).toEqual(Object.keys(pages).map(() => expect.stringMatching(/'nonce-.*frame-ancestors 'none'/)));

  await page.evaluate(() => document.body.insertAdjacentHTML("beforeend", '<img src="data:," onerror="ran = true">'));
  await expect.poll(() => violations).toEqual(["script-src-attr inline"]);
  expect(await page.evaluate("self.ran")).toBeUndefined();
});
