import type { Dialect, Queries } from "../../store/database.ts";
import type { Volume } from "../volumes/volume.ts";

/** A volume's tree as of one commit, and where to read it. */
export interface View {
  volume: Volume;
  at: number;
  dialect: Dialect;
  read: Queries;
  /** For reads whose cost the size of their answer does not bound. */
  scan: Queries;
}
