export function carriesFiles(event: DragEvent): event is DragEvent & { dataTransfer: DataTransfer } {
  return event.dataTransfer?.types.includes("Files") ?? false;
}

interface DragHandlers {
  /** With the folder row or breadcrumb under the pointer, if there is one. */
  onOver(folder: HTMLElement | undefined): void;
  onEnd(): void;
  onDrop(transfer: DataTransfer, folder: HTMLElement | undefined): void;
}

const folderAt = ({ target }: Event) =>
  (target instanceof Element && target.closest<HTMLElement>("[data-drop-path]")) || undefined;

/** Follows files that are dragged in from outside the page, until `signal` aborts. */
export function followFileDrags({ onOver, onEnd, onDrop }: DragHandlers, signal: AbortSignal): void {
  // Capturing keeps an editor on the page from taking a dropped file as text.
  const options = { signal, capture: true };
  let entered: EventTarget | null = null;
  // A previewed image that is dragged carries a file too.
  let startedHere = false;
  const wanted = (event: DragEvent): event is DragEvent & { dataTransfer: DataTransfer } =>
    !startedHere && carriesFiles(event) && !document.querySelector("[role=dialog]");

  const over = (event: DragEvent) => {
    if (!wanted(event)) return;
    event.preventDefault();
    event.stopPropagation();
    event.dataTransfer.dropEffect = "copy";
    entered = event.target;
    onOver(folderAt(event));
  };
  const leave = (event: DragEvent) => {
    // Between two elements the new one is entered first, so this is leaving the window.
    if (event.target === entered) onEnd();
  };
  const drop = (event: DragEvent) => {
    onEnd();
    if (!wanted(event)) return;
    event.preventDefault();
    event.stopPropagation();
    onDrop(event.dataTransfer, folderAt(event));
  };
  const start = (event: DragEvent) => {
    startedHere = !event.defaultPrevented;
  };
  // No mouse moves during a drag. This ends one whose last event went to an element that has left the page.
  const settle = (event: MouseEvent) => {
    if (event.type === "mousemove" && event.buttons !== 0) return;
    startedHere = false;
    if (entered) onEnd();
    entered = null;
  };

  document.addEventListener("dragenter", over, options);
  document.addEventListener("dragover", over, options);
  document.addEventListener("dragleave", leave, options);
  document.addEventListener("drop", drop, options);
  document.addEventListener("dragstart", start, { signal });
  document.addEventListener("dragend", settle, options);
  document.addEventListener("mousemove", settle, options);
}
