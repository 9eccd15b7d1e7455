import type { Session } from "../../view/session.ts";

const HINT_MS = 1500;

/**
 * In a frame with `ui=minimal`, the wheel and a finger scroll the host page until the viewer is clicked, and again
 * once the focus has left it. A pinch on a trackpad, which comes as a wheel with Control, always zooms.
 */
export function guardScrolling(stage: HTMLElement, session: Session): void {
  if (parent === window || session.state.chrome !== "minimal") return;
  const sleep = (isAsleep: boolean) => stage.toggleAttribute("data-asleep", isAsleep);
  const passesOn = () => stage.hasAttribute("data-asleep") && !document.fullscreenElement;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const hint = () => {
    stage.toggleAttribute("data-hinting", true);
    clearTimeout(timer);
    timer = setTimeout(() => stage.removeAttribute("data-hinting"), HINT_MS);
  };
  sleep(true);
  addEventListener("blur", () => sleep(true));
  addEventListener("focusin", () => sleep(false));
  addEventListener("click", () => sleep(false), true);
  addEventListener("pointerdown", ({ pointerType }) => pointerType === "touch" || sleep(false), true);

  const withhold = (event: Event) => {
    event.stopPropagation();
    hint();
  };
  addEventListener("wheel", (event) => passesOn() && !event.ctrlKey && withhold(event), {
    capture: true,
    passive: true,
  });
  addEventListener("pointermove", (event) => passesOn() && event.pointerType === "touch" && withhold(event), true);
}
