import { Check, Copy } from "lucide-react";
import { useEffect, useState } from "react";
import { IconButton } from "./button.tsx";
import { copyText } from "./clipboard.ts";
import { toastError } from "./toast.ts";

interface CopyButtonProps {
  text: string;
  label?: string;
  /** Called when the browser refuses. By default a toast says so. */
  onRefused?: () => void;
  className?: string;
}

export function CopyButton({ text, label = "Copy", onRefused, className }: CopyButtonProps) {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 2000);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy() {
    const done = await copyText(text);
    setCopied(done);
    if (done) return;
    if (onRefused) onRefused();
    else toastError("The browser did not allow copying", "Select the text and copy it yourself.");
  }

  return (
    <>
      <IconButton icon={copied ? Check : Copy} label={label} size="sm" className={className} onClick={copy} />
      <span role="status" className="sr-only">
        {copied && "Copied"}
      </span>
    </>
  );
}
