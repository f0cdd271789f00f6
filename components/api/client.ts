import { ApiClient } from "@/lib/client/api-client.ts";

/** The sub-path that the dashboard was built for, such as `/tome`, or nothing. */
export const BASE_PATH = process.env.TOME_BASE_PATH ?? "";

/** The server's full address, as this browser reaches it. */
export const SERVER_URL = (globalThis.location?.origin ?? "") + BASE_PATH;

/** The dashboard's one client, signed in by the cookie. Someone is watching, so it gives up sooner than the CLI. */
export const api = new ApiClient({ url: SERVER_URL, retries: 2 });
