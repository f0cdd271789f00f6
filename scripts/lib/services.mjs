import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3";
import { freePort } from "./free-port.mjs";
import { root } from "./run.mjs";

const BUCKET = "tome";

async function startService(name, ports) {
  const folder = mkdtempSync(join(tmpdir(), `tome-${name}-`));
  chmodSync(folder, 0o755);
  const control = (action) => promisify(execFile)(join(root, "scripts", "services", name), [action, folder, ...ports]);
  const stop = async () => {
    await control("stop");
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  const { stdout } = await control("start").catch(async (error) => {
    await stop();
    throw error;
  });
  const env = Object.fromEntries([...stdout.matchAll(/(\w+)=(\S+)/g)].map(([, key, value]) => [key, value]));
  return { env, stop, crash: () => control("stop"), resume: () => control("start") };
}

/** A new PostgreSQL on loopback. `crash` and `resume` keep its data; `stop` removes it. */
export async function startPostgres() {
  return startService("postgres", [await freePort()]);
}

/** A new Ceph gateway on loopback, which holds its one bucket in memory. */
async function startS3() {
  const { env, stop } = await startService("s3", [await freePort(), await freePort()]);
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  const client = new S3Client({
    endpoint: env.AWS_ENDPOINT_URL_S3,
    region: env.AWS_REGION,
    credentials: { accessKeyId: env.AWS_ACCESS_KEY_ID, secretAccessKey: env.AWS_SECRET_ACCESS_KEY },
    forcePathStyle: true,
  });
  try {
    await client.send(new CreateBucketCommand({ Bucket: BUCKET }));
  } catch (error) {
    await stop();
    throw error;
  } finally {
    client.destroy();
  }
  // Empty values keep the caller's own AWS profile and session out of it.
  return { env: { ...env, AWS_PROFILE: "", AWS_SESSION_TOKEN: "", TOME_STORAGE_URL: `s3://${BUCKET}` }, stop };
}

async function startServices() {
  const outcomes = await Promise.allSettled([startPostgres(), startS3()]);
  const started = outcomes.flatMap(({ value }) => value ?? []);
  const stop = async () => void (await Promise.all(started.map((service) => service.stop())));
  const failure = outcomes.find(({ status }) => status === "rejected");
  if (!failure) return { env: Object.assign({}, ...started.map(({ env }) => env)), stop };
  await stop();
  throw failure.reason;
}

/** Runs programs in turn beside both services, which end with them. `envOf` turns the services' variables into theirs. */
export async function runWithServices(programs, envOf = (env) => env) {
  let child;
  let interrupted = false;
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => {
      interrupted = true;
      child?.kill(signal);
    });
  }
  const services = await startServices();
  try {
    for (const [command, ...args] of programs) {
      if (interrupted) return 130;
      child = spawn(command, args, { stdio: "inherit", env: { ...process.env, ...envOf(services.env) } });
      const [code] = await once(child, "exit");
      if (code !== 0) return code ?? 130;
    }
    return 0;
  } finally {
    await services.stop();
  }
}
