import { type NextRequest, NextResponse } from "next/server";
import { randomText } from "./lib/core/names.ts";

function contentSecurityPolicy(nonce: string): string {
  // React's development build uses eval for its stack traces.
  const evaluation = process.env.NODE_ENV === "development" ? "'unsafe-eval'" : "'wasm-unsafe-eval'";
  return [
    "default-src 'self'",
    // Not 'self': users' files are served from this origin too.
    `script-src 'nonce-${nonce}' 'strict-dynamic' ${evaluation}`,
    "worker-src 'self'",
    // The editor, menus and toasts add styles of their own.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "media-src 'self' data: blob:",
    "frame-src 'self' blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** Gives each page its policy. Next.js finds the nonce in the request's header, and marks its scripts with it. */
export function proxy(request: NextRequest): NextResponse {
  const policy = contentSecurityPolicy(randomText(24));
  const headers = new Headers(request.headers);
  headers.set("content-security-policy", policy);
  return NextResponse.next({
    request: { headers },
    headers: {
      "content-security-policy": policy,
      "x-content-type-options": "nosniff",
      "referrer-policy": "same-origin",
    },
  });
}

// Never the API: Next.js buffers the body of a request that passes through here, and cuts it at 10 MB.
export const config = { matcher: ["/", "/((?!api/|_next/static/).*)"] };
