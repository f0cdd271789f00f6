import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { Frame } from "@/components/frame/frame.tsx";
import { Providers } from "@/components/frame/providers.tsx";
import { UploadProvider } from "@/components/uploads/upload-provider.tsx";
import "./globals.css";

export const metadata: Metadata = { robots: { index: false } };

export default async function RootLayout({ children }: { children: ReactNode }) {
  // Next.js marks its own scripts with the nonce in this request header; the theme's script needs it too.
  const nonce = /'nonce-([^']+)'/.exec((await headers()).get("content-security-policy") ?? "")?.[1];
  return (
    <html lang="en" suppressHydrationWarning>
      <body>
        <Providers nonce={nonce}>
          <UploadProvider>
            <Frame>{children}</Frame>
          </UploadProvider>
        </Providers>
      </body>
    </html>
  );
}
