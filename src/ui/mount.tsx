import { Tooltip } from "@base-ui/react/tooltip";
import { startTransition } from "react";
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

/**
 * The first render is a transition, which React spreads over several tasks: the picture may be in use already.
 * `flush` applies any later one at once, so that the stage can be measured.
 */
export async function mount(services: Services): Promise<{ flush(): void }> {
  const [controls, overlays] = ["controls", "overlays"].map((id) => document.getElementById(id));
  if (!controls || !overlays) throw new Error("index.html lacks #controls or #overlays.");
  await new Promise<void>((onMounted, reject) => {
    const root = createRoot(controls, { onUncaughtError: (error) => [reportError(error), reject(error)] });
    startTransition(() =>
      root.render(
        <ServicesContext value={services}>
          <Tooltip.Provider delay={500}>
            <App overlays={overlays} onMounted={onMounted} />
          </Tooltip.Provider>
        </ServicesContext>,
      ),
    );
  });
  return { flush: () => flushSync(() => {}) };
}
