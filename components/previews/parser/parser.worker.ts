import { serveParser } from "@/lib/preview/worker/serve.ts";
import { createMethods } from "./methods.ts";

const receive = serveParser(createMethods, (message) => postMessage(message));
addEventListener("message", (event) => receive(event.data));
