import { existsSync } from "node:fs";
import { join } from "node:path";
import { collect } from "../lib/core/collections.ts";
import { DAMAGE } from "../lib/engine/testing/damage.ts";
import { Client, Volume } from "../lib/sdk/index.ts";
import { packsFolder } from "../lib/store/data-folder.ts";
import { DiskPackStore } from "../lib/store/disk/disk-pack-store.ts";
import { expect, test } from "./support/cli-fixtures.ts";
import { scratchFolder, scratchServer } from "./support/scratch.ts";

const TABLE = "step,loss\n1,0.5\n";

test.for(Object.keys(DAMAGE))(
  "%s fails every client's read, is named by check, and is healed",
  async (kind, { tome }) => {
    const data = scratchFolder();
    const first = await scratchServer({ data });
    const { id } = await first.api.createVolume({ name: "v" });
    await first.api.volume(id).writeFile("dir/loss.csv", TABLE);
    const packs = new DiskPackStore(packsFolder(data));
    const [pack] = await collect(packs.list(id));
    await first.api.volume(id).writeFile("dir/fine", "fine");
    // A running server would go on reading the pack's old file, which it has open.
    await first.stop();
    await DAMAGE[kind](packs, pack);
    await packs.close();

    const server = await scratchServer({ data });
    Object.assign(tome.env, server.env);
    expect(await tome.run("get", "v", "dir/loss.csv", "-")).toMatchObject({ code: 1, stdout: "" });
    expect(await tome.fails("get", "v", "dir", "back")).toContain('"dir/loss.csv" are damaged');
    expect(await tome.fails("preview", "v", "dir/loss.csv")).toContain("damaged");
    const volume = await Volume.lookup("v", { client: new Client(server) });
    const reads = [
      () => volume.fs.read("dir/loss.csv"),
      () => collect(volume.readFile("dir/loss.csv")),
      () => volume.mount(tome.local("mounted")),
    ];
    for (const read of reads) await expect(read()).rejects.toMatchObject({ code: "DataCorrupt" });
    expect(["back", join("mounted", "dir", "loss.csv")].filter((path) => existsSync(tome.local(path)))).toEqual([]);
    expect(await volume.fs.readString("dir/fine")).toBe("fine");

    const checked = await tome.run("check", "--read-data");
    expect(checked).toMatchObject({ code: 1, stdout: expect.stringContaining("dir/loss.csv") });
    expect(checked.stdout).not.toContain("dir/fine");

    tome.writeLocal({ "dir/loss.csv": TABLE, "dir/fine": "fine" });
    expect((await tome.json("put", "v", "dir", "-f")).bytesTransferred).toBe(TABLE.length);
    expect((await tome.ok("check", "--read-data")).stdout).toMatch(/^No problems/);
    expect((await tome.ok("get", "v", "dir/loss.csv", "-", "--at", "1")).stdout).toBe(TABLE);
  },
);
