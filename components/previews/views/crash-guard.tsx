import { Component, type ReactNode } from "react";
import { ErrorState } from "@/components/ui/states.tsx";

/** Keeps a viewer that fails to load or to draw from taking the page with it. */
export class CrashGuard extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown) {
    return { error };
  }

  override render() {
    const { error } = this.state;
    if (!error) return this.props.children;
    return <ErrorState title="The preview could not be shown" error={error} onRetry={() => location.reload()} />;
  }
}
