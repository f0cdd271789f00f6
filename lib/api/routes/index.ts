import type { Route } from "../route.ts";
import { blockRoutes } from "./blocks.ts";
import { commitRoutes } from "./commits.ts";
import { entryRoutes } from "./entries.ts";
import { eventsRoute } from "./events.ts";
import { fileRoutes } from "./files.ts";
import { maintenanceRoutes } from "./maintenance.ts";
import { mountRoutes } from "./mounts.ts";
import { sessionRoutes } from "./session.ts";
import { stagingRoutes } from "./stagings.ts";
import { volumeRoutes } from "./volumes.ts";
import { zipRoutes } from "./zip.ts";

export const ROUTES: Route[] = [
  ...volumeRoutes,
  ...entryRoutes,
  ...fileRoutes,
  ...zipRoutes,
  ...commitRoutes,
  ...blockRoutes,
  ...stagingRoutes,
  ...mountRoutes,
  eventsRoute,
  ...maintenanceRoutes,
  ...sessionRoutes,
];
