import { Tooltip } from "@base-ui/react/tooltip";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { App } from "./App.tsx";
import { type Services, ServicesContext } from "./context.ts";
import "./styles/controls.css";
import "./styles/frame.css";
import "./styles/panel.css";
import "./styles/groups.css";
import "./styles/overlays.css";
import "./styles/landing.css";

/** `flush` applies any pending render at once, so that the stage can be measured. */
export function mount(services: Services): { flush(): void } {
  const [controls, overlays] = ["controls", "overlays"].map((id) => document.getElementById(id));
  if (!controls || !overlays) throw new Error("index.html lacks #controls or #overlays.");
  const root = createRoot(controls);
  flushSync(() =>
    root.render(
      <ServicesContext value={services}>
        <Tooltip.Provider delay={500}>
          <App overlays={overlays} />
        </Tooltip.Provider>
      </ServicesContext>,
    ),
  );
  return { flush: () => flushSync(() => {}) };
}
