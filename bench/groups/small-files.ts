import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { KiB } from "../../lib/core/limits.ts";
import { type Bench, curl, newVolume, tome } from "../support/bench.ts";
import { randomTree, spreadPaths } from "../support/inputs.ts";
import { alternate, run, seconds, settle } from "../support/measure.ts";
import type { Peer } from "../support/peers.ts";

export async function smallFiles({ runs, folder, server, nginx, rclone, report }: Bench): Promise<void> {
  const paths = spreadPaths(10_000, 100);
  const source = randomTree(join(folder, "small"), paths, 4 * KiB);
  /** One curl with 16 connections, which moves each file to or from `local`. */
  const curlAll = (option: string, local: string, url: string) => {
    const config = join(folder, "curl.conf");
    writeFileSync(config, paths.map((path) => `url = "${url}/${path}"\n${option} = "${join(local, path)}"\n`).join(""));
    return () => curl("--parallel", "--parallel-max", "16", "--create-dirs", "--config", config);
  };

  let volume = await newVolume(server);
  const put = await alternate(runs, {
    async tome() {
      volume = await newVolume(server);
      settle();
      return seconds(() => tome(server, "put", volume.name, source));
    },
    async nginx(round) {
      const upload = curlAll("upload-file", source, `${nginx.url}/${round}`);
      settle();
      return seconds(() => upload().then(settle));
    },
  });
  report({
    work: "`put` 10,000 files of 4 KiB",
    unit: "s",
    tome: put.tome,
    against: ["nginx", put.nginx],
    must: 1,
    aim: 0.5,
  });

  await run("cp", ["-r", join(nginx.root, "0"), rclone.root]);
  let copies = 0;
  // Each copy stays until the end: ext4 is slow to create files just after many were deleted.
  const download = (prepare: (copy: string) => () => Promise<unknown>) => async () => {
    const copy = join(folder, `copy-${copies++}`);
    const fetchCopy = prepare(copy);
    settle();
    const time = await seconds(fetchCopy);
    await run("diff", ["--recursive", source, copy]);
    return time;
  };
  const from = (peer: Peer) => download((copy) => curlAll("output", copy, `${peer.url}/0`));
  const get = await alternate(runs, {
    tome: download((copy) => () => tome(server, "get", volume.name, "small", copy)),
    nginx: from(nginx),
    rclone: from(rclone),
  });
  const faster = get.nginx < get.rclone ? "nginx" : "rclone";
  report({ work: "`get` them back", unit: "s", tome: get.tome, against: [faster, get[faster]], must: 1, aim: 0.5 });
}
