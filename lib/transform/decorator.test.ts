import { expect, test, vi } from "vitest";
import { z } from "zod";
import { BaseTransformer, createTransformDecorator, handlerRegistry } from "./index.ts";

const shaped = createTransformDecorator("hook");

function post(body: BodyInit, headers = {}) {
  return new Request("http://127.0.0.1/hook?tag=a&tag=b&page=2", { method: "POST", body, headers });
}

test("with a request shape the handler gets nested data, and a request that it can still read", async () => {
  const requestShape = {
    run: "path_params.run",
    sender: { token: "headers.Authorization", id: 'headers."X-Request-Id"', absent: "body.absent" },
    parts: ["query_params.tag", "body.loss", 7],
  };
  const handler = shaped({ requestShape })(async (data, raw) => [data, await raw.text()]);
  const request = post('{"loss": 0}', { AUTHORIZATION: "secret", "x-request-id": "r1" });
  expect(await handler(request, { params: Promise.resolve({ run: "one" }) })).toStrictEqual([
    { run: "one", sender: { token: "secret", id: "r1" }, parts: [["a", "b"], 0, 7] },
    '{"loss": 0}',
  ]);
  expect(handlerRegistry.get("hook")).toBe(handler);
});

test("with no shapes the handler gets the raw request alone, untouched, and is registered", async () => {
  const resolve = vi.fn(() => BaseTransformer);
  const handler = createTransformDecorator("plain", resolve)()((...inputs) => inputs);
  const request = post("{ not JSON");
  const inputs = await handler(request);
  expect([inputs.length, inputs[0] === request, request.bodyUsed]).toEqual([1, true, false]);
  expect(handlerRegistry.get("plain")).toBe(handler);
  expect(resolve).not.toHaveBeenCalled();
});

test("a response shape works on its own, on values and on answers, and leaves errors alone", async () => {
  const responseShape = { saved: "body.commit", status: "status_code", absent: "body.absent" };
  const reshape = (result: unknown) => shaped({ responseShape })(() => result)(post("{ not JSON"));
  expect(await reshape({ commit: 3 })).toEqual({ saved: 3, status: 200, absent: null });
  const answer = await reshape(Response.json({ commit: 4 }, { status: 201, headers: { "content-length": "12" } }));
  expect([answer.status, answer.headers.get("content-length")]).toEqual([201, null]);
  expect(await answer.json()).toEqual({ saved: 4, status: 201, absent: null });
  const refusal = Response.json({ detail: "No." }, { status: 409 });
  expect(await reshape(refusal)).toBe(refusal);
});

test("a schema fills in defaults, and names the field and expression of what is missing or wrong", async () => {
  const handler = shaped({
    requestShape: { run: { step: "body.step" }, unit: "body.unit" },
    schema: z.object({ run: z.object({ step: z.number() }), unit: z.string().default("epoch") }),
  })((data) => data);
  expect(await handler(post('{"step": 1, "unit": null}'))).toEqual({ run: { step: 1 }, unit: "epoch" });
  await expect(handler(post("{}"))).rejects.toThrow('The field "run.step", from `body.step`, is missing.');
  await expect(handler(post('{"step": "1"}'))).rejects.toMatchObject({ field: "run.step", expression: "body.step" });
  await expect(handler(post('{"step": '))).rejects.toThrow(/`body.step` for "run.step".*not valid JSON/);
});

test("JSON, forms and text are read, whatever a careless sender calls them", async () => {
  const body = shaped({ requestShape: { body: "body" } })((data) => data.body);
  const form = new FormData();
  form.set("name", "模型");
  form.set("log", new Blob(["line"]), "log.txt");
  expect(await body(post(form))).toEqual({ name: "模型", log: "line" });
  expect(await body(post(new URLSearchParams("a=1&a=2&b=x+y")))).toEqual({ a: ["1", "2"], b: "x y" });
  expect(await body(post('{"a": 1}', { "content-type": "application/x-www-form-urlencoded" }))).toEqual({ a: 1 });
  expect(await body(post(Buffer.from('\ufeff{"a": "é"}', "utf16le")))).toEqual({ a: "é" });
  expect([await body(post("[INFO] done")), await body(post(""))]).toEqual(["[INFO] done", undefined]);
});

test("shapes are compiled when the factory is called, and a subclass needs no HTTP", async () => {
  expect(() => shaped({ requestShape: { a: { b: "body.[" } } })).toThrow('for "a.b"');
  class FromQueue extends BaseTransformer<string> {
    override async transformRequest(message: string) {
      return this.validate(this.shapeRequest({ body: JSON.parse(message), headers: { Topic: "runs" } }));
    }
  }
  const requestShape = { id: "body.id", topic: "headers.TOPIC" };
  const handler = createTransformDecorator("queue", () => FromQueue)({ requestShape })((...inputs) => inputs);
  expect(await handler('{"id": 1}')).toEqual([{ id: 1, topic: "runs" }, '{"id": 1}']);
});

test("the debug log shows the shapes and no values", async () => {
  const log = { debug: vi.fn() };
  await shaped({ requestShape: { key: "body.key" }, responseShape: "body", log })((data) => data)(
    post('{"key": "hush"}'),
  );
  expect(log.debug.mock.calls).toEqual([
    [{ shape: { key: "body.key" } }, "applying the request shape"],
    [{ shape: { "": "body" } }, "applying the response shape"],
  ]);
});
