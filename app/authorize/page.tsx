export { AuthorizePage as default } from "@/components/sign-in/authorize-page.tsx";
