import { SECOND } from "@/lib/core/time.ts";
import type { VolumeEvent } from "@/lib/core/wire/volumes.ts";
import { followEvents } from "./event-stream.ts";

const HEARTBEAT = 2 * SECOND;
const LEADER_LOST = 5 * SECOND;
const ANSWER_WITHIN = 150;

type Message =
  | { type: "hello" | "resigned" }
  | { type: "leading"; rank: number; live: boolean }
  | { type: "event"; event: VolumeEvent };

/**
 * `followEvents`, with one connection for all of a browser's tabs: it allows only six to a server.
 * Web Locks would pick the leader, but plain-HTTP pages lack them. So the leader sends heartbeats,
 * a tab that hears none takes over, and of two leaders the lower rank stays.
 */
export const shareEvents: typeof followEvents = (url, { onEvent, onLive }) => {
  const channel = new BroadcastChannel(url);
  const post = (message: Message) => channel.postMessage(message);
  const rank = Math.random();
  let leader: { announce: () => void; stop: () => void } | undefined;
  let takeover: ReturnType<typeof setTimeout> | undefined;

  function lead() {
    let live = false;
    const announce = () => post({ type: "leading", rank, live });
    const heartbeat = setInterval(announce, HEARTBEAT);
    onLive(false);
    const close = followEvents(url, {
      onEvent(event) {
        post({ type: "event", event });
        onEvent(event);
      },
      onLive(now) {
        live = now;
        announce();
        onLive(now);
      },
    });
    const stop = () => {
      leader = undefined;
      clearInterval(heartbeat);
      close();
    };
    leader = { announce, stop };
    announce();
  }

  function leadAfter(delay: number) {
    clearTimeout(takeover);
    takeover = setTimeout(lead, delay + rank * ANSWER_WITHIN);
  }

  channel.onmessage = ({ data }: MessageEvent<Message>) => {
    if (data.type === "event") onEvent(data.event);
    else if (data.type !== "leading") {
      if (leader) leader.announce();
      else if (data.type === "resigned") leadAfter(0);
    } else if (leader && rank < data.rank) leader.announce();
    else {
      leader?.stop();
      onLive(data.live);
      leadAfter(LEADER_LOST);
    }
  };
  post({ type: "hello" });
  leadAfter(ANSWER_WITHIN);

  return () => {
    clearTimeout(takeover);
    if (leader) post({ type: "resigned" });
    leader?.stop();
    channel.close();
  };
};
