import type { Route } from "../route.ts";
import { auditRoute } from "./audit.ts";
import { blockRoutes } from "./blocks.ts";
import { commitRoutes } from "./commits.ts";
import { defaultsRoutes } from "./defaults.ts";
import { entryRoutes } from "./entries.ts";
import { eventsRoute } from "./events.ts";
import { fileRoutes } from "./files.ts";
import { loginRoutes } from "./logins.ts";
import { maintenanceRoutes } from "./maintenance.ts";
import { mountRoutes } from "./mounts.ts";
import { peopleRoutes } from "./people.ts";
import { serverRoutes } from "./server.ts";
import { sessionRoutes } from "./session.ts";
import { singleSignOnRoutes } from "./single-sign-on.ts";
import { stagingRoutes } from "./stagings.ts";
import { tokenRoutes } from "./tokens.ts";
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
  ...singleSignOnRoutes,
  ...loginRoutes,
  ...tokenRoutes,
  ...peopleRoutes,
  auditRoute,
  ...defaultsRoutes,
  ...serverRoutes,
];
