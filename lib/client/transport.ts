/** Bytes to send. A list goes out piece by piece, without being joined first. */
export type RequestBody = string | Blob | Uint8Array | Uint8Array[];

export interface TransportRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  body?: RequestBody | undefined;
  signal: AbortSignal;
  /** Called with the body bytes sent so far, by transports that can tell. */
  onSent: (bytes: number) => void;
}

export interface TransportResponse {
  status: number;
  header(name: string): string | undefined;
  body: AsyncIterable<Uint8Array>;
}

/** Carries one HTTP exchange. Retries, time-outs and errors are the connection's job. */
export type Transport = (request: TransportRequest) => Promise<TransportResponse>;

async function* chunksOf(stream: ReadableStream<Uint8Array> | null): AsyncGenerator<Uint8Array> {
  if (!stream) return;
  // Safari cannot iterate a stream directly.
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

export const fetchTransport: Transport = async ({ url, method, headers, body, signal }) => {
  const payload = (Array.isArray(body) ? new Blob(body as BlobPart[]) : body) as BodyInit | undefined;
  const response = await fetch(url, { method, headers, body: payload, signal });
  return {
    status: response.status,
    header: (name) => response.headers.get(name) ?? undefined,
    body: chunksOf(response.body),
  };
};
