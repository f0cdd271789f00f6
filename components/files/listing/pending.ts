import { refreshVolume } from "@/components/api/query-client.ts";
import { createStore } from "@/components/ui/store.ts";

/** A change that the table shows before the server has confirmed it. */
export interface PendingChange {
  volumeId: string;
  /** By path: the new path of a row that is renamed in place, or `null` for a row that leaves. */
  rows: Map<string, string | null>;
  /** Known once the server has answered. A listing from this commit on needs no help. */
  commit?: number;
}

export const pendingChanges = createStore<PendingChange[]>([]);

/** Shows a change at once, until the listing has caught up. If `commit` fails, the rows return. */
export async function showAtOnce<Result extends { commit: number }>(
  change: PendingChange,
  commit: () => Promise<Result>,
): Promise<Result> {
  const without = () => pendingChanges.get().filter(({ rows }) => rows !== change.rows);
  const drop = () => pendingChanges.set(without());
  pendingChanges.set([...pendingChanges.get(), change]);
  try {
    const result = await commit();
    pendingChanges.set([...without(), { ...change, commit: result.commit }]);
    // The fresh listing reaches the table a moment after it has been fetched.
    void refreshVolume(change.volumeId).then(() => setTimeout(drop, 1000));
    return result;
  } catch (error) {
    drop();
    void refreshVolume(change.volumeId);
    throw error;
  }
}
