import { hasCode } from "../../core/errors.ts";
import type { Engine } from "../engine.ts";

/** For the write that begins freeing space: on a full disk it may use the room that the database holds back. */
export async function withReserve<Result>({ db }: Engine, write: () => Promise<Result>): Promise<Result> {
  try {
    return await write();
  } catch (error) {
    if (!hasCode(error, "NoSpace") || !db.releaseReserve) throw error;
    db.releaseReserve();
    return write();
  }
}
