import clsx from "clsx";
import { CircleAlert, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button.tsx";
import { explain } from "./explain.ts";

interface EmptyStateProps {
  icon: LucideIcon;
  title: ReactNode;
  /** What to do next. */
  children?: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ icon: Icon, title, children, actions }: EmptyStateProps) {
  return (
    <div className="m-auto flex w-full max-w-md flex-col items-center px-6 py-14 text-center">
      <span className="mb-4 flex size-10 items-center justify-center rounded-lg border bg-subtle text-muted">
        <Icon className="size-5" />
      </span>
      <p className="wrap-anywhere font-semibold text-base">{title}</p>
      {children && <div className="wrap-anywhere mt-1 w-full text-pretty text-muted">{children}</div>}
      {actions && <div className="mt-5 flex flex-wrap justify-center gap-2">{actions}</div>}
    </div>
  );
}

interface ErrorStateProps {
  error: unknown;
  title?: string;
  onRetry?: () => void;
  actions?: ReactNode;
}

/** Takes the place of a view that could not load. */
export function ErrorState({ error, title = "This could not be loaded", onRetry, actions }: ErrorStateProps) {
  const retry = onRetry && <Button onClick={() => onRetry()}>Try again</Button>;
  const buttons = (retry || actions) && (
    <>
      {retry}
      {actions}
    </>
  );
  return (
    <div role="alert" className="flex flex-1">
      <EmptyState icon={CircleAlert} title={title} actions={buttons}>
        {explain(error)}
      </EmptyState>
    </div>
  );
}

const TONES = {
  info: { icon: Info, look: "border-line bg-subtle text-muted" },
  warning: { icon: TriangleAlert, look: "border-warning/25 bg-warning-soft text-warning" },
  danger: { icon: CircleAlert, look: "border-danger/25 bg-danger-soft text-danger" },
};

interface NoticeProps {
  tone?: keyof typeof TONES;
  className?: string;
  children: ReactNode;
}

/** A boxed remark inside a form or a view. */
export function Notice({ tone = "info", className, children }: NoticeProps) {
  const { icon: Icon, look } = TONES[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : undefined}
      className={clsx("flex gap-2 rounded-md border px-3 py-2", look, className)}
    >
      <Icon className="mt-0.5" />
      <div className="wrap-anywhere min-w-0 flex-1">{children}</div>
    </div>
  );
}

/** Why a form was refused. It shows nothing while there is no error. */
export function ErrorNotice({ error }: { error: unknown }) {
  if (!error) return null;
  return <Notice tone="danger">{explain(error)}</Notice>;
}
