export { NotFoundPage as default } from "@/components/frame/failure-pages.tsx";
