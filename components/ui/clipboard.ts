/** Whether the text reached the clipboard. Plain-HTTP pages lack `navigator.clipboard`, but may use the old command. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyByCommand(text);
  }
}

function copyByCommand(text: string): boolean {
  let written = false;
  const write = (event: ClipboardEvent) => {
    event.preventDefault();
    event.clipboardData?.setData("text/plain", text);
    written = event.clipboardData !== null;
  };
  // Safari copies only while something is selected. A span, unlike a field, leaves the focus where it is.
  const decoy = Object.assign(document.createElement("span"), { textContent: text });
  Object.assign(decoy.style, { position: "fixed", opacity: "0", userSelect: "text" });
  document.body.append(decoy);
  getSelection()?.selectAllChildren(decoy);
  document.addEventListener("copy", write, true);
  try {
    return document.execCommand("copy") && written;
  } catch {
    return false;
  } finally {
    document.removeEventListener("copy", write, true);
    decoy.remove();
  }
}
