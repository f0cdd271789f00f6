import { expect, test } from "./support/cli-fixtures.ts";

test("a volume is created, changed, upgraded, renamed and deleted", async ({ tome }) => {
  const settings = ["--version", "1", "--quota", "5", "--retention", "0.5", "--label", "a=b=c", "--label", "old="];
  const created = await tome.json("create", "life", ...settings);
  expect(created).toMatchObject({
    name: "life",
    version: 1,
    quotaMiB: 5,
    retentionDays: 0.5,
    labels: { a: "b=c", old: "" },
  });
  expect(await tome.fails("create", "life")).toContain("already");
  expect((await tome.json("create", "life", "--allow-existing")).id).toBe(created.id);

  await tome.ok("update", "life", "--quota", "0", "--label", "new=1", "--remove-label", "old");
  await tome.ok("upgrade", "life");
  await tome.ok("rename", "life", "after", "-y");
  const info = await tome.json("info", "after");
  expect(info).toMatchObject({ id: created.id, version: 2, quotaMiB: null, retentionDays: 0.5 });
  expect(info.labels).toEqual({ a: "b=c", new: "1" });
  expect((await tome.ok("info", created.id)).stdout).toMatch(/^Name +after\n[\s\S]*^Labels +a=b=c, new=1$/m);

  await tome.ok("delete", "after", "--yes");
  await tome.fails("delete", "after", "--yes");
  await tome.ok("delete", "after", "--yes", "--allow-missing");
});

test.for([["delete"], ["rename", "other"], ["purge"]])(
  "%s without a terminal names --yes",
  async ([verb, ...rest], { tome }) => {
    expect(await tome.fails(verb, tome.volume, ...rest)).toContain("--yes");
    expect((await tome.api.info()).name).toBe(tome.volume);
  },
);

test("a mounted volume is deleted only with --force", async ({ tome }) => {
  await tome.api.holdMount(`mo-${"1".repeat(22)}`, { host: "trainer", path: "/data" });
  expect(await tome.fails("delete", tome.volume, "-y")).toContain("live mount");
  await tome.ok("delete", tome.volume, "-y", "--force");
});

test("list filters, newest first, in the environment of -e or TOME_ENV", async ({ tome }) => {
  await tome.ok("create", "first", "-e", "staging", "--label", "team=a");
  tome.env.TOME_ENV = "staging";
  const second = await tome.json("create", "second", "--label", "team=b");
  const names = (...args) => tome.json("list", "--query", "[].name", ...args);
  expect(await names()).toEqual(["second", "first"]);
  expect(await names("--limit", "1")).toEqual(["second"]);
  expect(await names("--label", "team=a")).toEqual(["first"]);
  expect(await names("--label", "team")).toEqual(["second", "first"]);
  expect(await names("--created-before", second.createdAt)).toEqual(["first"]);
  expect(await names("--env", "main")).toContain(tome.volume);
  expect(await tome.json("list", "--label", "none")).toEqual([]);
  expect((await tome.ok("list")).stdout).toMatch(/^NAME .*\nsecond +0 B +0 .* team=b\nfirst /);
});

test.for([
  ["nonsense"],
  [],
  ["list", "--nonsense"],
  ["list", "--limit", "x"],
  ["create"],
  ["create", "a", "--version", "3"],
  ["create", "a", "--label", "bare"],
  ["update", "a"],
  ["cp", "a", "b"],
  ["restore", "a"],
  ["ls", "a", "--at", "-1"],
])("wrong usage exits 2: %s %s %s", async (args, { tome }) => {
  expect(await tome.run(...args)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("--") });
});

test("a wrong --query stops a command before it changes anything", async ({ tome }) => {
  expect((await tome.run("mkdir", tome.volume, "a", "--query", "[[")).code).toBe(2);
  expect(await tome.remotePaths()).toEqual([]);
});
