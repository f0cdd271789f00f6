import type { Transport } from "../transport.ts";

async function* once(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield bytes;
}

/** For requests with large bodies and small answers: unlike `fetch`, it tells how much of a body has gone out. */
export const xhrTransport: Transport = ({ url, method, headers, body, signal, onSent }) =>
  new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, url);
    request.responseType = "arraybuffer";
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded }) => onSent(loaded);
    request.onload = () =>
      resolve({
        status: request.status,
        header: (name) => request.getResponseHeader(name) ?? undefined,
        body: once(new Uint8Array(request.response ?? 0)),
      });
    request.onerror = () => reject(new Error("no answer came"));
    request.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => request.abort());
    request.send((Array.isArray(body) ? new Blob(body as BlobPart[]) : body) as XMLHttpRequestBodyInit | undefined);
  });
