"use client";

export { CrashPage as default } from "@/components/frame/failure-pages.tsx";
