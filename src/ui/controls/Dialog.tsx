import { Dialog as Base } from "@base-ui/react/dialog";
import { X } from "lucide-react";
import { type ReactNode, useRef } from "react";

interface Props {
  title: string;
  /** A click beside it does not close it, as while that would throw work away. */
  isHeld?: boolean;
  onClose(): void;
  children: ReactNode;
}

export function Dialog({ title, isHeld, onClose, children }: Props) {
  const body = useRef<HTMLDivElement>(null);
  return (
    <Base.Root open disablePointerDismissal={isHeld} onOpenChange={(open) => open || onClose()}>
      <Base.Portal>
        <Base.Backdrop className="backdrop" />
        <Base.Popup
          className="dialog"
          initialFocus={() => body.current?.querySelector<HTMLElement>("input:not([aria-hidden])") ?? true}
        >
          <div className="dialog-head">
            <Base.Title>{title}</Base.Title>
            <Base.Close className="icon-button" aria-label="Close">
              <X />
            </Base.Close>
          </div>
          <div ref={body} className="dialog-body">
            {children}
          </div>
        </Base.Popup>
      </Base.Portal>
    </Base.Root>
  );
}
