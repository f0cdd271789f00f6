import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ApiClient } from "../../lib/client/api-client.ts";
import { LIMITS } from "../../lib/core/limits.ts";
import { seededBytes } from "../../lib/core/testing/random.ts";
import { adminBackup, adminToken } from "../../lib/server/admin.ts";
import { startTestServer } from "../../lib/server/testing/test-server.ts";
import { STORAGE_FORMAT } from "../../lib/store/migrations.ts";
import { describeInstallation } from "./describe.ts";

// How the fixture was made. A released format's fixture is never made again: copy this folder for the next format.
if (STORAGE_FORMAT !== 1) throw new Error(`This release writes format ${STORAGE_FORMAT}.`);

const FIXTURE = fileURLToPath(new URL("../../e2e/format-1/fixture", import.meta.url));
// The longest there is, so that no later date expires the history.
const retentionDays = LIMITS.retentionDays;

async function addHistory(api: ApiClient) {
  await api.createVolume({ name: "runs", quotaMiB: 10, retentionDays, labels: { team: "vision" } });
  const runs = api.volume("runs");
  const texts = ["first weights", "second weights", "step 1\n", "step 2\n", "step 3\n"].map((text) =>
    Buffer.from(text),
  );
  const [first, second, one, two, three, noise] = await runs.writeBlocks([...texts, seededBytes("noise", 1000)]);
  const put = (path, blocks, more = {}) => ({ op: "put", path, blocks, force: true, ...more });
  const commits = [
    [
      put("run/best.pt", [first], { mode: 0o600, mtime: 1_700_000_000.123 }),
      put("run/train.log", [one, two]),
      put("run/empty", []),
      put("odd/模型 e\u0301 100% #1 .bin", [noise, one, noise], { mode: 0o755 }),
      { op: "mkdir", path: "nothing/here", mode: 0o700 },
    ],
    [
      { op: "link", from: "run/best.pt", to: "linked.pt" },
      { op: "symlink", path: "latest", target: "run/best.pt" },
      { op: "mknod", path: "odd/pipe", type: "fifo" },
      { op: "mknod", path: "odd/socket", type: "socket" },
    ],
    [put("run/train.log", [one, two, three]), { op: "copy", from: "run", to: "copy", recursive: true }],
    [put("copy/best.pt", [second]), { op: "move", from: "copy", to: "moved" }],
    [{ op: "remove", path: "odd", recursive: true }],
    [{ op: "restore", path: "odd", at: 4 }],
    [{ op: "remove", path: "nothing", recursive: true }],
  ];
  for (const operations of commits) await runs.commit({ operations });
}

async function addOthers(api: ApiClient) {
  await api.createVolume({ name: "empty", retentionDays });
  await api.createVolume({ name: "purged", version: 1, retentionDays }, "staging");
  const purged = api.volume("purged", "staging");
  for (const text of ["gone", "kept"]) await purged.writeFile("file", text, { force: true });
  await purged.purge();
  const { id } = await api.createVolume({ name: "deleted" });
  await api.volume(id).delete({ confirm: id });
}

async function addAccess({ access }: ApiClient) {
  await access.addPerson({ name: "reader", role: "viewer" });
  const secrets = {
    reader: (await access.createPersonalToken("reader")).secret,
    scoped: (await access.createToken({ name: "trainer", role: "editor", volumes: ["runs"] })).secret,
    expired: (await access.createToken({ name: "expired", role: "admin", expiresInSeconds: 0.001 })).secret,
    revoked: (await access.createToken({ name: "revoked", role: "admin" })).secret,
  };
  await access.revokeToken("revoked");
  return secrets;
}

const data = mkdtempSync(join(tmpdir(), "tome-fixture-"));
const server = await startTestServer({ data, env: { TOME_ADMIN_TOKEN: "" } });
try {
  const admin = await adminToken(data);
  const api = new ApiClient({ url: server.url, token: admin });
  await addHistory(api);
  await addOthers(api);
  const secrets = { admin, ...(await addAccess(api)) };
  const contents = await describeInstallation(api);
  rmSync(FIXTURE, { recursive: true, force: true });
  await adminBackup(data, join(FIXTURE, "data"));
  writeFileSync(join(FIXTURE, "expected.json"), `${JSON.stringify({ secrets, contents }, null, 1)}\n`);
} finally {
  await server.close();
  rmSync(data, { recursive: true, force: true });
}
