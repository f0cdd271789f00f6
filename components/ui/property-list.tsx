import type { ReactNode } from "react";

/** Names on the left, their values on the right. */
export function PropertyList({ properties }: { properties: Record<string, ReactNode> }) {
  return (
    <dl className="-my-1 grid grid-cols-[6.5rem_minmax(0,1fr)] items-center">
      {Object.entries(properties).map(([name, value]) => (
        <div key={name} className="contents">
          <dt className="text-muted">{name}</dt>
          <dd className="wrap-anywhere flex min-h-7 flex-wrap items-center gap-x-1">{value}</dd>
        </div>
      ))}
    </dl>
  );
}
