import { randomBytes } from "node:crypto";
import { buffer, text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { answerHalf, type Exchange, startProxy } from "../../../e2e/support/proxy.ts";
import { collect } from "../../core/collections.ts";
import { MiB } from "../../core/limits.ts";
import { reserveServices } from "../testing/test-services.ts";
import { S3PackStore } from "./s3-pack-store.ts";

const ENDPOINT = process.env.AWS_ENDPOINT_URL_S3;
const UNAVAILABLE = { code: "Unavailable", retryAfterSeconds: 1 };

type Fault = (exchange: Exchange) => unknown;

/** The real store behind a proxy. Each of `faults` meets one request, in turn. */
async function openFaulty() {
  const services = await reserveServices();
  const faults: Fault[] = [];
  const proxy = await startProxy(ENDPOINT, (exchange) => faults.shift()?.(exchange));
  const packs = await S3PackStore.open(services.storageUrl, proxy.url);
  onTestFinished(async () => {
    await packs.close();
    proxy.stop();
    await services.remove();
  });
  return { packs, faults, keys: async () => (await collect(packs.list())).map(({ key }) => key) };
}

function answer(status: number, xml: string): Fault {
  return async ({ request, response }) => {
    await buffer(request);
    response.writeHead(status, { "content-type": "application/xml" }).end(xml);
    return true;
  };
}

const refuse = (status: number, code: string) => answer(status, `<Error><Code>${code}</Code></Error>`);
const hangUp: Fault = ({ response }) => Boolean(response.destroy());

test.each([100, 3 * MiB])("a write of %i bytes outlasts throttling, a hang-up and a lost answer", async (size) => {
  const { packs, faults } = await openFaulty();
  const bytes = randomBytes(size);
  faults.push(refuse(503, "SlowDown"), hangUp, async (exchange) => (await exchange.fetch()) && hangUp(exchange));
  await packs.write("v/pack", [bytes]);
  expect(faults).toEqual([]);
  expect((await packs.read("v/pack", 0, size)).equals(bytes)).toBe(true);
});

test.each([5, 2 * MiB])("%i bytes that change on the way are refused by the store, and sent again", async (size) => {
  const { packs, faults } = await openFaulty();
  faults.push(({ request }) => {
    request.once("data", (chunk: Buffer) => chunk.fill(0)).pause();
  });
  await packs.write("v/pack", [Buffer.alloc(size, "sound")]);
  expect(String(await packs.read("v/pack", 0, 5))).toBe("sound");
});

test("a body that ends early, or is not the range asked for, is never taken for the pack", async () => {
  const { packs, faults } = await openFaulty();
  await packs.write("v/pack", [Buffer.from("0123456789")]);
  const cut: Fault = (exchange) => answerHalf(exchange, "cut");
  faults.push(cut, answer(200, "0123456789"));
  expect(String(await packs.read("v/pack", 2, 6))).toBe("234567");
  faults.push(...Array(5).fill(cut));
  await expect(packs.read("v/pack", 2, 6)).rejects.toMatchObject(UNAVAILABLE);
});

test.each([
  [404, "NoSuchBucket"],
  [403, "AccessDenied"],
])("%i %s does not pass for a missing pack", async (status, code) => {
  const { packs, faults } = await openFaulty();
  faults.push(refuse(status, code));
  await expect(packs.read("v/pack", 0, 1)).rejects.toMatchObject({
    ...UNAVAILABLE,
    message: expect.stringContaining(code),
  });
});

test("a full store is NoSpace", async () => {
  const { packs, faults } = await openFaulty();
  faults.push(refuse(403, "QuotaExceeded"));
  await expect(packs.write("v/pack", [Buffer.from("x")])).rejects.toMatchObject({ code: "NoSpace" });
});

test("a delete asks for 1,000 keys at most, and again for those that its answer says are left", async () => {
  const { packs, faults, keys } = await openFaulty();
  await packs.write("v/0", [Buffer.from("x")]);
  const asked: number[] = [];
  const keepFirst: Fault = async (exchange) => {
    const named = (await text(exchange.request)).match(/<Key>.*?<\/Key>/g);
    asked.push(named.length);
    return answer(200, `<DeleteResult><Error>${named[0]}<Code>InternalError</Code></Error></DeleteResult>`)(exchange);
  };
  faults.push(keepFirst, keepFirst);
  await packs.remove(Array.from({ length: 1500 }, (_, index) => `v/${index}`));
  expect([asked, await keys()]).toEqual([[1000, 1], []]);
  faults.push(...Array(5).fill(keepFirst));
  await expect(packs.remove(["v/0"])).rejects.toMatchObject(UNAVAILABLE);
});

test("a listing goes on past a page that is empty, and fails when a page does", async () => {
  const { packs, faults, keys } = await openFaulty();
  await packs.write("v/pack", [Buffer.from("x")]);
  const more = "<IsTruncated>true</IsTruncated><NextContinuationToken>a</NextContinuationToken>";
  const emptyPage = answer(200, `<ListBucketResult>${more}</ListBucketResult>`);
  faults.push(emptyPage);
  expect(await keys()).toEqual(["v/pack"]);
  faults.push(emptyPage, refuse(403, "AccessDenied"));
  await expect(keys()).rejects.toMatchObject(UNAVAILABLE);
});

test("a store that cannot serve is refused with the reason", async () => {
  await expect(S3PackStore.open("s3://absent")).rejects.toThrow("Cannot list s3://absent: NoSuchBucket.");
  for (const url of [ENDPOINT, "s3://", "s3://tome/../other", "s3://key:secret@tome"]) {
    await expect(S3PackStore.open(url)).rejects.toThrow("must look like s3://BUCKET");
  }
});
