import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { queryClient } from "@/components/api/query-client.ts";
import { lapsedSignIn } from "@/components/api/sign-in-again.ts";
import { mountsQuery } from "@/components/api/volumes.ts";
import { createStore } from "@/components/ui/store.ts";
import { hasCode } from "@/lib/core/errors.ts";
import { SECOND, sleep } from "@/lib/core/time.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { shareEvents } from "./shared-stream.ts";

const POLL_INTERVAL = 3 * SECOND;
const REFRESH_PAUSE = 400;
const EVERY_VOLUME = ["volume"];

export const serverAway = createStore(false);

const stale = new Map<string, unknown[]>();
let refreshing = false;

/** One round at a time, so that a job which commits without pause neither floods the server nor starves the page. */
async function refresh(...queryKeys: unknown[][]): Promise<void> {
  for (const queryKey of queryKeys) stale.set(queryKey.join(), queryKey);
  if (refreshing) return;
  refreshing = true;
  while (stale.size > 0) {
    const round = [...stale.values()].map(async (queryKey) => {
      // A request under way may have read the old state: let it finish, then ask again.
      await queryClient.refetchQueries({ queryKey, fetchStatus: "fetching" }, { cancelRefetch: false });
      await queryClient.invalidateQueries({ queryKey }, { cancelRefetch: false });
    });
    stale.clear();
    await Promise.all(round);
    await sleep(REFRESH_PAUSE);
  }
  refreshing = false;
}

const polledHeads = new Map<string, number>();

/** Asks only for the volumes, and for the rest when the open volume's head has moved. */
async function poll(): Promise<void> {
  const away = await queryClient
    .invalidateQueries({ queryKey: keys.volumes() }, { cancelRefetch: false, throwOnError: true })
    .then(
      () => false,
      (error) => hasCode(error, "Unavailable"),
    );
  serverAway.set(away);
  if (away) return;
  for (const [, volume] of queryClient.getQueriesData<VolumeInfo>({ queryKey: keys.volumes("one") })) {
    if (!volume) continue;
    void refresh(polledHeads.get(volume.id) === volume.head ? mountsQuery(volume.id).queryKey : keys.volume(volume.id));
    polledHeads.set(volume.id, volume.head);
  }
}

function follow(): () => void {
  let live = false;
  const stop = shareEvents(api.eventsUrl(), {
    onEvent: ({ volume }) => refresh(keys.volumes(), keys.volume(volume)),
    onLive(now) {
      // Anything may have happened while no events arrived.
      if (now && !live) void refresh(keys.volumes(), EVERY_VOLUME);
      // The server ends the stream when the user's role changes or their sign-in ends.
      if (live && !now) void refresh([...keys.session]);
      if (now) serverAway.set(false);
      live = now;
    },
  });
  // A poll that was under way when the stream came back must not have the last word.
  const polling = setInterval(() => (live ? serverAway.set(false) : lapsedSignIn.get() || poll()), POLL_INTERVAL);
  return () => {
    stop();
    clearInterval(polling);
  };
}

/** Keeps the page's queries current while it is visible. A hidden tab costs nothing, and catches up when shown. */
export function startLiveUpdates(): () => void {
  let stop: (() => void) | undefined;
  const pause = () => {
    stop?.();
    stop = undefined;
  };
  const adjust = () => {
    if (document.hidden) pause();
    else stop ??= follow();
  };
  const listening = new AbortController();
  document.addEventListener("visibilitychange", adjust, listening);
  addEventListener("pageshow", adjust, listening);
  addEventListener("pagehide", pause, listening);
  adjust();
  return () => {
    listening.abort();
    pause();
  };
}
