import { Tabs } from "@base-ui/react/tabs";
import { lazy } from "react";
import { Channels } from "../channels/Channels.tsx";
import { useDerived } from "../context.ts";
import { Lazy } from "../controls/Lazy.tsx";

const BODIES = {
  channels: Channels,
  labels: lazy(() => import("./Labels.tsx")),
  layout: lazy(() => import("../groups/LayoutTab.tsx")),
  measure: lazy(() => import("../measure/MeasureTab.tsx")),
  info: lazy(() => import("./Info.tsx")),
};
export type Tab = keyof typeof BODIES;

export function Panel({ chosen, onChoose }: { chosen: Tab | undefined; onChoose(tab: Tab): void }) {
  const titles = useDerived(
    ({ scene, layout }): Record<Tab, string | false> => ({
      channels: scene.channelSets.size > 0 && "Channels",
      labels: (scene.labelKinds.size > 0 || scene.hasStandaloneLabels) && "Labels",
      layout:
        (layout.principal.group !== undefined || scene.root.children.length > 1 || scene.hasMosaic) &&
        (layout.principal.group?.kind === "plate" ? "Plate" : "Layout"),
      measure: "Measure",
      info: "Info",
    }),
  );
  const tabs = (["channels", "labels", "layout", "measure", "info"] as const).filter((tab) => titles[tab]);
  const current = chosen && titles[chosen] ? chosen : (tabs.find((tab) => tab !== "measure") ?? "info");
  const Body = BODIES[current];
  return (
    <Tabs.Root className="panel" value={current} onValueChange={onChoose} render={<aside aria-label="Settings" />}>
      <Tabs.List className="tabs">
        {tabs.map((tab) => (
          <Tabs.Tab key={tab} value={tab}>
            {titles[tab]}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      <Tabs.Panel key={current} className="tab-body scrolls" value={current}>
        <Lazy>
          <Body />
        </Lazy>
      </Tabs.Panel>
    </Tabs.Root>
  );
}
