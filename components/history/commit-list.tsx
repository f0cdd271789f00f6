import { type KeyboardEvent, memo } from "react";
import { Link, useNavigate } from "@/components/api/navigation.tsx";
import { Time } from "@/components/ui/time.tsx";
import { groupBy } from "@/lib/core/collections.ts";
import { formatBytes } from "@/lib/core/format.ts";
import type { CommitInfo } from "@/lib/core/wire/history.ts";
import { ActionIcon } from "./action-icon.tsx";
import { useHistoryView } from "./history-view.ts";
import { formatGrowth, summarize } from "./summary.ts";

const dayFormat = new Intl.DateTimeFormat("en", { dateStyle: "full" });
const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

export function CommitList({ commits, shown }: { commits: CommitInfo[]; shown: number }) {
  const { hrefWith } = useHistoryView();
  const navigate = useNavigate();
  const sizes = new Map(commits.map(({ commit, usedBytes }) => [commit, usedBytes])).set(0, 0);
  // The list is one stop for Tab; the arrows move within it.
  const stop = sizes.has(shown) ? shown : commits[0]?.commit;

  const onKeyDown = (event: KeyboardEvent<HTMLElement>) => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    const links = [...event.currentTarget.querySelectorAll("a")];
    const index = links.indexOf(event.target as HTMLAnchorElement) + step;
    links[index]?.focus();
    // Where the commit would take the list's place, it waits for Enter.
    const isBeside = event.currentTarget.offsetWidth < innerWidth / 2;
    if (commits[index] && isBeside) navigate(hrefWith({ commit: commits[index].commit }), { replace: true });
  };

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys come from the links inside
    <div onKeyDown={onKeyDown}>
      {[...groupBy(commits, ({ createdAt }) => new Date(createdAt).toDateString())].map(([day, ofDay]) => (
        <div key={day}>
          <h2 className="sticky top-0 z-10 border-b bg-subtle px-4 py-1.5 font-medium text-muted text-xs">
            {dayFormat.format(new Date(day))}
          </h2>
          <ol>
            {ofDay.map((info) => (
              <CommitRow
                key={info.commit}
                info={info}
                href={hrefWith({ commit: info.commit })}
                growth={info.usedBytes - (sizes.get(info.commit - 1) ?? info.usedBytes)}
                isShown={info.commit === shown}
                isStop={info.commit === stop}
              />
            ))}
          </ol>
        </div>
      ))}
    </div>
  );
}

interface CommitRowProps {
  info: CommitInfo;
  href: string;
  growth: number;
  isShown: boolean;
  isStop: boolean;
}

const CommitRow = memo(({ info, href, growth, isShown, isStop }: CommitRowProps) => {
  const { commit, createdBy, createdAt, entry, actions } = info;
  const size = entry === undefined ? growth !== 0 && formatGrowth(growth) : entry ? formatBytes(entry.size) : "Deleted";
  const [first] = actions;
  const action = first && actions.every(({ action }) => action === first.action) ? first.action : "modified";
  return (
    <li className="border-b [contain-intrinsic-size:auto_54px] [content-visibility:auto]">
      <Link
        href={href}
        aria-current={isShown || undefined}
        tabIndex={isStop ? 0 : -1}
        className="flex gap-2.5 px-4 py-2 -outline-offset-2 hover:bg-subtle md:aria-[current]:bg-accent-soft"
      >
        <ActionIcon action={action} className="mt-0.5" />
        <span className="min-w-0 flex-1">
          <span className="block truncate font-medium">{summarize(info)}</span>
          <span className="mt-0.5 flex justify-between gap-3 text-muted text-xs tabular-nums">
            <span className="truncate">
              #{commit} · <bdi>{createdBy}</bdi> · <Time value={createdAt} />
            </span>
            <span className="shrink-0">{size}</span>
          </span>
        </span>
      </Link>
    </li>
  );
});
