import { makeZip } from "client-zip";

export async function zipFile(members: Record<string, string | Uint8Array>): Promise<Buffer> {
  const files = Object.entries(members).map(([name, input]) => ({ name, input, lastModified: new Date(2025, 0) }));
  return Buffer.from(await new Response(makeZip(files)).arrayBuffer());
}
