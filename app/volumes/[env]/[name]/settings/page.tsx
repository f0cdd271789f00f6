export { VolumeSettingsPage as default } from "@/components/volumes/settings/settings-page.tsx";
