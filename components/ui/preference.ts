/** A choice that this browser remembers. Where storage is forbidden it is simply forgotten. */
export function preference(name: string) {
  const key = `tome.${name}`;
  return {
    get(): string | undefined {
      try {
        return localStorage.getItem(key) ?? undefined;
      } catch {
        return undefined;
      }
    },
    set(value: string): void {
      try {
        localStorage.setItem(key, value);
      } catch {}
    },
  };
}
