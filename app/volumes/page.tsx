export { StartPage as default } from "@/components/volumes/start-page.tsx";
