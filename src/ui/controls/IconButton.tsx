import { Tooltip } from "@base-ui/react/tooltip";
import type { ComponentProps } from "react";

interface Props extends ComponentProps<"button"> {
  /** Its accessible name and its tooltip. */
  label: string;
  shortcut?: string;
  side?: "top" | "bottom" | "left";
}

export function IconButton({ label, shortcut, side = "bottom", className = "", ...button }: Props) {
  return (
    <Tooltip.Root disableHoverablePopup>
      <Tooltip.Trigger
        render={<button type="button" className={`icon-button ${className}`} aria-label={label} {...button} />}
      />
      <Tooltip.Portal>
        <Tooltip.Positioner side={side} sideOffset={6} className="floating overlay">
          <Tooltip.Popup className="tooltip">
            {label}
            {shortcut && <kbd>{shortcut}</kbd>}
          </Tooltip.Popup>
        </Tooltip.Positioner>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}
