import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ApiClient } from "../../lib/client/api-client.ts";
import { runProgram } from "../support/cli.ts";
import { examplesIn, inProject } from "../support/docs.ts";
import { scratchFolder, scratchServer } from "../support/scratch.ts";
import { describeInstallation } from "./describe.ts";

const { secrets, contents } = JSON.parse(readFileSync(inProject("e2e/format-1/fixture/expected.json"), "utf8"));

function copyOfFixture(): string {
  const data = scratchFolder();
  cpSync(inProject("e2e/format-1/fixture/data"), data, { recursive: true });
  return data;
}

/** A server on a copy of the fixture, whose clock shows this many years after the fixture was made. */
async function openFixture(years: number) {
  const then = Date.parse(contents.audit[0].createdAt) + 1000 + years * 365 * 24 * 3600 * 1000;
  const clock = `const{now}=Date,by=${then}-now();Date.now=()=>now()+by`;
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(clock)}` };
  const { url } = await scratchServer({ data: copyOfFixture(), token: "", env });
  return (who: keyof typeof secrets) => new ApiClient({ url, token: secrets[who] });
}

test.for([0, 50])("data of format 1 opens whole, %i years on, and can be written to", async (years) => {
  const as = await openFixture(years);
  // A later release may add fields to what it says.
  expect(await describeInstallation(as("admin"))).toMatchObject(contents);
  await as("admin").collect({});
  expect((await describeInstallation(as("admin"))).volumes).toMatchObject(contents.volumes);

  const runs = as("scoped").volume("runs");
  const text = async (path: string, at?: number) => Buffer.from(await runs.readFile(path, { at })).toString();
  expect([await text("run/train.log", 1), await text("run/train.log")]).toEqual([
    "step 1\nstep 2\n",
    "step 1\nstep 2\nstep 3\n",
  ]);
  const [best, linked, latest] = (await runs.lookup({ paths: ["run/best.pt", "linked.pt", "latest"] })).items;
  expect(best).toMatchObject({ mode: 0o600, mtime: 1_700_000_000.123, linkId: expect.any(String) });
  expect([linked.linkId, latest.target]).toEqual([best.linkId, "run/best.pt"]);
  expect((await runs.entries({ recursive: true, search: "É" })).items).toHaveLength(1);

  await runs.commit({ operations: [{ op: "revert", commit: 7 }] });
  await runs.writeFile("nothing/here/new", "new");
  expect([await text("nothing/here/new"), await text("moved/best.pt")]).toEqual(["new", "second weights"]);
  expect((await as("admin").check({ readData: true })).problems).toEqual([]);

  await expect(as("scoped").volume("empty").info()).rejects.toMatchObject({ code: "VolumeNotFound" });
  await expect(as("reader").volume("runs").writeFile("x", "x")).rejects.toMatchObject({ code: "PermissionDenied" });
  for (const who of ["expired", "revoked"]) {
    await expect(as(who).session()).rejects.toMatchObject({ code: "Unauthenticated" });
  }
});

test("the reader in the format's description reads every commit of it", async () => {
  const [reader] = examplesIn("docs/storage-format.md", "python");
  const data = copyOfFixture();
  for (const { info, trees } of contents.volumes) {
    for (const { at, entries } of trees) {
      const args = ["-X", "utf8", "-c", reader, data, info.environment, info.name, String(at)];
      const { stdout, stderr } = await runProgram("python3", args);
      const files = entries.filter(({ type }) => type === "file").map(({ sha256, path }) => `${sha256}  ${path}`);
      expect([stdout.split("\n").filter(Boolean).sort(), stderr]).toEqual([files.sort(), ""]);
    }
  }
});
