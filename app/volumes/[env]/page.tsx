export { VolumesPage as default } from "@/components/volumes/volumes-page.tsx";
