export { FilePage as default } from "@/components/files/file-page.tsx";
