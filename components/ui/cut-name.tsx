import { VisibleName } from "./visible-name.tsx";

/** For a flex row. A name that does not fit loses its middle, and keeps what tells it from its neighbours. */
export function CutName({ name }: { name: string }) {
  // Shards differ in their number, and checkpoints in their end.
  const [, head = name, kept, tail] =
    /^(.*[!-~])(-\d{5})(-of-\d{5}\.\w+)$/s.exec(name) ?? /^(.*[!-~]{8})([!-~]{16})$/s.exec(name) ?? [];
  return (
    <>
      <VisibleName name={head} className="truncate" />
      {kept && <span className="shrink-0 whitespace-nowrap">{kept}</span>}
      {tail && <span className="min-w-8 shrink-10000 truncate">{tail}</span>}
    </>
  );
}
