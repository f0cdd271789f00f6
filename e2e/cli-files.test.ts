import { expect, test } from "./support/cli-fixtures.ts";

test("ls prints bare paths into a pipe, for a directory, a file or a glob", async ({ tome }) => {
  await tome.writeRemote({ "a.pt": "", "run/b.pt": "", "run/c.txt": "", "run[1]/d.pt": "", "a?b": "", aXb: "" });
  const ls = async (...args) => (await tome.ok("ls", tome.volume, ...args)).stdout.split("\n").slice(0, -1);
  expect(await ls()).toEqual(["run", "run[1]", "a.pt", "a?b", "aXb"]);
  expect(await ls("/run/")).toEqual(["run/b.pt", "run/c.txt"]);
  expect(await ls("run/b.pt")).toEqual(["run/b.pt"]);
  expect(await ls("-r")).toHaveLength(8);
  expect(await ls("**/*.pt")).toEqual(["run/b.pt", "run[1]/d.pt", "a.pt"]);
  expect(await ls("run[1]/*.pt")).toEqual(["run[1]/d.pt"]);
  expect(await ls("a?b")).toEqual(["a?b"]);
  expect(await ls("*.none")).toEqual([]);
  expect(await tome.fails("ls", tome.volume, "absent")).toContain("does not exist");
});

test("ls --json is one array of the API's entries, however many pages it takes", async ({ tome }) => {
  await tome.api.commit({ operations: Array.from({ length: 5001 }, (_, n) => ({ op: "mkdir", path: `d${n}` })) });
  expect(await tome.json("ls", tome.volume)).toEqual((await tome.api.entries({ limit: 10_000 })).items);
  expect(await tome.json("ls", tome.volume, "--query", "length(@)")).toBe(5001);
});

test("tables, messages and JSON spell out what a terminal would act on", async ({ tome }) => {
  const name = "a\u001b[2J\u009b\u202e\nb";
  await tome.writeRemote({ [name]: "", "run/x": "", "run /x": "" });
  const json = (await tome.ok("ls", tome.volume, "--json")).stdout;
  const table = (await tome.ok("ls", tome.volume, "-l")).stdout;
  const log = (await tome.ok("log", tome.volume)).stdout;
  for (const output of [json, table, log, await tome.fails("mkdir", tome.volume, name)])
    expect(output).toMatch(/^[ -~\n]+$/);
  expect(JSON.parse(json).at(-1).path).toBe(name);
  expect(table).toMatch(/ run\/\n.* "run \/"\n/);
});

test("cp and mv follow their namesakes, and overwrite only with -f", async ({ tome }) => {
  const { volume } = tome;
  await tome.writeRemote({ A: "1", b: "2", "ab/x": "3" });
  await tome.ok("mv", volume, "A", "a");
  expect(await tome.fails("cp", volume, "a", "b")).toContain("already exists");
  expect(await tome.json("cp", volume, "a", "b", "-f")).toMatchObject({ replaced: ["b"] });
  await tome.fails("cp", volume, "a", "b", "absent");
  await tome.ok("mv", volume, "a", "b", "ab");
  await tome.fails("cp", volume, "ab", "copy");
  await tome.ok("cp", volume, "ab", "copy", "-r");
  await tome.fails("mv", volume, "ab", "ab/inside");
  await tome.ok("cp", volume, "ab/a", "ab/x", "/");
  expect(await tome.remotePaths()).toEqual([
    "a",
    "ab",
    "ab/a",
    "ab/b",
    "ab/x",
    "copy",
    "copy/a",
    "copy/b",
    "copy/x",
    "x",
  ]);
  expect(await tome.readRemote("copy/b")).toBe("1");
});

test("rm is all or nothing, and tells `run ` from `run`", async ({ tome }) => {
  await tome.writeRemote({ "run/a": "", "run /a": "", b: "" });
  await tome.ok("mkdir", tome.volume, "x/y");
  await tome.fails("rm", tome.volume, "b", "absent");
  await tome.fails("rm", tome.volume, "run ");
  await tome.ok("rm", tome.volume, "run ", "-r");
  expect(await tome.remotePaths()).toEqual(["b", "run", "run/a", "x", "x/y"]);
});

test("a newcomer's slips are met with the right form", async ({ tome }) => {
  expect(await tome.fails("rm", tome.volume, "*.tmp")).toContain("Only `tome ls` takes a glob");
  expect(await tome.fails("put", "./model", tome.volume)).toContain("The volume comes first");
  expect(await tome.run("volume", "ls", "runs", "a b", "-r")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("hint: Leave it out: tome ls runs 'a b' -r\n"),
  });
});
