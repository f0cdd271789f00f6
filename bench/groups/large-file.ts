import { hash, randomBytes } from "node:crypto";
import { closeSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { GiB, LIMITS, MiB } from "../../lib/core/limits.ts";
import { type Bench, curl, newVolume, tome } from "../support/bench.ts";
import { randomFile } from "../support/inputs.ts";
import { alternate, run, seconds, settle } from "../support/measure.ts";
import type { Peer } from "../support/peers.ts";

function flipByte(path: string, position: number): void {
  const [file, byte] = [openSync(path, "r+"), Buffer.alloc(1)];
  readSync(file, byte, 0, 1, position);
  writeSync(
    file,
    byte.map((value) => value ^ 255),
    0,
    1,
    position,
  );
  closeSync(file);
}

/** Each end hashes every byte, which the peers do not, so this is the least that a transfer can take. */
function hashSeconds(): Promise<number> {
  const block = randomBytes(LIMITS.blockBytes);
  return seconds(async () => {
    for (let hashed = 0; hashed < GiB; hashed += block.length) hash("sha256", block);
  });
}

export async function largeFile({ runs, folder, server, nginx, rclone, report }: Bench): Promise<void> {
  const source = randomFile(join(folder, "big.bin"), GiB);
  let volume = await newVolume(server);
  const upload = (peer: Peer) => async () => {
    rmSync(join(peer.root, "big.bin"), { force: true });
    settle();
    return seconds(() => curl("--upload-file", source, `${peer.url}/big.bin`).then(settle));
  };
  const put = await alternate(runs, {
    async tome() {
      // Volumes share no blocks, so in a new one every byte is new.
      await volume.delete();
      volume = await newVolume(server);
      settle();
      return seconds(() => tome(server, "put", volume.name, source));
    },
    nginx: upload(nginx),
    rclone: upload(rclone),
    hash: async () => hashSeconds(),
  });
  report({ work: "`put` 1 GiB", unit: "s", tome: put.tome, against: ["nginx", put.nginx], must: 1.5, aim: 1 });
  report({ work: "The same", unit: "s", tome: put.tome, against: ["rclone", put.rclone] });
  report({ work: "The same", unit: "s", tome: put.tome, against: ["SHA-256 alone, one core", put.hash] });

  const copy = join(folder, "copy.bin");
  const download = (fetchCopy: () => Promise<unknown>) => async () => {
    settle();
    const time = await seconds(fetchCopy);
    await run("cmp", [source, copy]);
    rmSync(copy);
    return time;
  };
  const getWithTome = download(() => tome(server, "get", volume.name, "big.bin", copy));
  const get = await alternate(runs, {
    tome: getWithTome,
    nginx: download(() => curl("--output", copy, `${nginx.url}/big.bin`)),
    rclone: download(() => curl("--output", copy, `${rclone.url}/big.bin`)),
  });
  const faster = get.nginx < get.rclone ? "nginx" : "rclone";
  report({ work: "`get` 1 GiB", unit: "s", tome: get.tome, against: [faster, get[faster]], must: 1.5, aim: 0.9 });

  let sent = 0;
  const again = await alternate(runs, {
    async tome(round) {
      flipByte(source, GiB / 2 + round);
      settle();
      return seconds(async () => {
        sent = Math.max(
          sent,
          JSON.parse(await tome(server, "put", "-f", "--json", volume.name, source)).bytesTransferred,
        );
      });
    },
    nginx: upload(nginx),
  });
  await getWithTome();
  report({ work: "`put -f` 1 GiB, one byte changed: sent", unit: "MiB", tome: sent / MiB, must: 9 });
  report({ work: "The same: time", unit: "s", tome: again.tome, against: ["nginx", again.nginx], aim: 0.4 });
}
