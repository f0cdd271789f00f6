"use client";

import type { ReactNode } from "react";

/** Around every page, the sign-in page included, so uploads outlive navigation. */
export function UploadProvider({ children }: { children: ReactNode }) {
  return children;
}
