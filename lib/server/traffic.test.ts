import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { answerTo, expectProblem } from "../api/testing/api-bench.ts";
import { refusal, startTeam, statusOf } from "../auth/testing/team.ts";
import { KiB, MiB } from "../core/limits.ts";
import { sleep } from "../core/time.ts";

const EVENTUALLY = { timeout: 60_000 };
// More than a connection's buffers hold, so that a client which does not read holds the server up.
const LARGE = 64 * MiB;

async function startWithVolume(env = {}) {
  const team = await startTeam({ env: { TOME_SHUTDOWN_SECONDS: "0", ...env } });
  const volume = team.api.volume((await team.api.createVolume({ name: "v" })).id);
  const [block] = await volume.writeBlocks([Buffer.alloc(LARGE / 8, 1)]);
  await volume.commit({ operations: [{ op: "put", path: "large", blocks: Array(8).fill(block) }] });

  function open(method: string, path: string, headers = {}, token = team.token) {
    const options = { method, agent: false, headers: { authorization: `Bearer ${token}`, ...headers } };
    const sent = request(`${team.url}/api/v1/volumes/v/files/${path}`, options).on("error", () => {});
    onTestFinished(() => void sent.destroy());
    return sent;
  }
  return {
    ...team,
    volume,
    upload: (path: string, size: number, token?: string) => open("PUT", path, { "content-length": size }, token),
    /** The large file's answer, of which nothing has been read. */
    download: async (token?: string): Promise<IncomingMessage> =>
      (await once(open("GET", "large", {}, token).end(), "response"))[0].on("error", () => {}),
    async metric(name: string) {
      const line = (await team.services.metrics()).split("\n").find((line) => line.startsWith(`${name} `));
      return Number(line?.slice(name.length) ?? 0);
    },
  };
}

const cut = (reason: string) => `tome_connections_cut_total{reason="${reason}"}`;

test("an upload or a download that has stalled is ended, and leaves nothing behind", async () => {
  const team = await startWithVolume({ TOME_IDLE_SECONDS: "1" });
  team.upload("stalled", MiB).write(Buffer.alloc(KiB));
  const download = await team.download();
  await expect.poll(() => team.metric(cut("stalled")), EVENTUALLY).toBe(2);
  await expect(buffer(download)).rejects.toThrow("aborted");
  await expect(team.volume.readFile("stalled")).rejects.toEqual(refusal("PathNotFound"));
  await expect.poll(() => team.metric("tome_transfer_memory_bytes"), EVENTUALLY).toBe(0);
});

test("an upload, a download and an event stream outlast the idle time for as long as they move", async () => {
  const team = await startWithVolume({ TOME_IDLE_SECONDS: "2" });
  const events = (await team.fetch("/events")).body.pipeThrough(new TextDecoderStream()).getReader();
  const bytes = randomBytes(25);
  const [upload, download] = [team.upload("slow", bytes.length), await team.download()];
  const answer = answerTo(upload);
  const chunks = download[Symbol.asyncIterator]();
  let received = 0;
  for (const [index, byte] of bytes.entries()) {
    upload.write(Buffer.of(byte));
    while (received < (LARGE * (index + 1)) / bytes.length) received += (await chunks.next()).value.length;
    await sleep(200);
  }
  expect([await statusOf(answer), received]).toEqual([200, LARGE]);
  expect(Buffer.from(await team.volume.readFile("slow"))).toEqual(bytes);
  await expect.poll(async () => (await events.read()).value, EVENTUALLY).toContain('"head":2');
});

test("a connection whose headers never end is closed, and headers have a limit", async () => {
  const team = await startTeam({ env: { TOME_IDLE_SECONDS: "2" } });
  const socket = connect(Number(new URL(team.url).port), "127.0.0.1");
  socket.write("GET /api/health HTTP/1.1\r\nHost: ");
  expect((await buffer(socket)).toString()).toMatch(/^HTTP\/1.1 408/);
  const roomy = await startTeam();
  const withHeader = (size: number) => statusOf(roomy.fetch("/session", { headers: { pad: "x".repeat(size) } }));
  expect([await withHeader(60 * KiB), await withHeader(64 * KiB)]).toEqual([200, 431]);
});

test("when transfers hold all their memory, large ones are told to retry and small ones go on", async () => {
  const team = await startWithVolume({ TOME_TRANSFER_MEMORY_MIB: "64", TOME_IDLE_SECONDS: "3600" });
  await team.volume.writeFile("small", "small");
  const held = [];
  for (let answer = await team.download(); answer.statusCode === 200; answer = await team.download()) {
    expect(held.push(answer)).toBeLessThan(64);
  }
  const refused = team.fetch("/volumes/v/files/large");
  await expectProblem(refused, 503, "Unavailable");
  expect((await refused).headers.get("retry-after")).toBe("2");
  await expect(team.volume.writeFile("more", Buffer.alloc(4 * MiB))).rejects.toEqual(refusal("Unavailable"));
  expect(await (await team.fetch("/volumes/v/files/small")).text()).toBe("small");

  held[0].destroy();
  await expect.poll(async () => (await team.download()).statusCode, EVENTUALLY).toBe(200);
});

test("a stalled transfer gives way early to one that needs its memory", async () => {
  const team = await startWithVolume({ TOME_TRANSFER_MEMORY_MIB: "64", TOME_IDLE_SECONDS: "30" });
  for (let count = 0; count < 32; count++) team.upload(`stalled-${count}`, LARGE).write("x");
  await expect.poll(() => team.metric("tome_transfer_memory_bytes"), EVENTUALLY).toBe(64 * MiB);
  await expect.poll(async () => (await team.download()).statusCode, EVENTUALLY).toBe(200);
  // The idle time would have ended them all.
  expect(await team.metric(cut("stalled"))).toSatisfy((count) => count > 0 && count < 32);
});

test("strangers' idle connections give way, and never displace a signed-in request", async () => {
  const team = await startWithVolume({ TOME_MAX_CONNECTIONS: "8" });
  const download = await team.download();
  for (let count = 0; count < 40; count++) {
    const socket = connect(Number(new URL(team.url).port), "127.0.0.1").on("error", () => {});
    onTestFinished(() => void socket.destroy());
    await once(socket, "connect");
  }
  await expect.poll(() => team.metric(cut("crowded")), EVENTUALLY).toBeGreaterThanOrEqual(33);
  expect(await team.metric("tome_connections")).toBeLessThanOrEqual(8);
  expect(await statusOf(answerTo(team.upload("new", 1).end("x")))).toBe(200);
  expect(await buffer(download)).toHaveLength(LARGE);
});

test("revoking a token ends its transfers under way, and nobody else's", async () => {
  const team = await startWithVolume();
  const editor = await team.admin.derive({ role: "editor" });
  const upload = team.upload("late", 2, editor.token);
  upload.write("x");
  const [revoked, spared] = [await team.download(editor.token), await team.download()];
  await expect.poll(() => team.metric("tome_active_requests"), EVENTUALLY).toBe(3);
  await team.admin.access.revokeToken(editor.info.id);
  await expect.poll(() => team.metric(cut("revoked")), EVENTUALLY).toBe(2);
  upload.end("y");
  await expect(buffer(revoked)).rejects.toThrow("aborted");
  expect(await buffer(spared)).toHaveLength(LARGE);
  await expect(team.volume.readFile("late")).rejects.toEqual(refusal("PathNotFound"));
});

test("a stranger's body is refused past 16 KiB", async () => {
  const team = await startTeam();
  const body = JSON.stringify({ token: "x".repeat(16 * KiB) });
  await expectProblem(team.stranger("/session", { method: "POST", body }), 413, "LimitExceeded", { limit: 16 * KiB });
});
