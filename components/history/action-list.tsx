import { VisibleName } from "@/components/ui/visible-name.tsx";
import { formatNumber } from "@/lib/core/format.ts";
import type { CommitInfo } from "@/lib/core/wire/history.ts";
import { ActionIcon } from "./action-icon.tsx";
import { VERBS } from "./summary.ts";

/** What a commit says that it did, for when a diff would mislead or cannot be had. */
export function ActionList({ info: { actions, actionCount } }: { info: CommitInfo }) {
  return (
    <ul aria-label="Changes" className="divide-y rounded-lg border">
      {actions.map(({ action, path, from }) => (
        <li key={`${action}\0${from}\0${path}`} className="flex gap-2.5 px-3 py-2">
          <ActionIcon action={action} className="mt-0.5" />
          <p className="wrap-anywhere min-w-0">
            <span className="text-muted">{VERBS[action]} </span>
            {from !== undefined && (
              <>
                <VisibleName name={from} />
                <span className="text-muted"> to </span>
              </>
            )}
            <VisibleName name={path || "the whole volume"} />
          </p>
        </li>
      ))}
      {actionCount > actions.length && (
        <li className="px-3 py-2 text-muted">and {formatNumber(actionCount - actions.length)} more</li>
      )}
    </ul>
  );
}
