export { VolumeStartPage as default } from "@/components/volumes/start-page.tsx";
