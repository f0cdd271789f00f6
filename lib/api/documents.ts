import type { CustomRoute } from "./custom/custom-routes.ts";
import { ROUTES } from "./routes/index.ts";
import type { Services } from "./services.ts";

/** Made once, on the first request: they are slow to make, and anyone may ask. */
export function apiDocuments(version: string, basePath: string, customRoutes: CustomRoute[]): Services["documents"] {
  const make = async () => {
    const { openApiDocument } = await import("./openapi.ts");
    const { referencePage } = await import("./reference/page.ts");
    const document = { ...openApiDocument(ROUTES, version, customRoutes), servers: [{ url: basePath || "/" }] };
    return { openApi: JSON.stringify(document), reference: await referencePage(document) };
  };
  let made: ReturnType<typeof make> | undefined;
  return () => (made ??= make());
}
