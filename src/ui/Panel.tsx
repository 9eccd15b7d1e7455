import { Tabs } from "@base-ui/react/tabs";
import { lazy, Suspense } from "react";
import { Channels } from "./channels/Channels.tsx";

const Info = lazy(() => import("./Info.tsx"));

export function Panel() {
  return (
    <Tabs.Root className="panel" defaultValue="channels" render={<aside aria-label="Settings" />}>
      <Tabs.List className="tabs">
        <Tabs.Tab value="channels">Channels</Tabs.Tab>
        <Tabs.Tab value="info">Info</Tabs.Tab>
      </Tabs.List>
      <Tabs.Panel className="tab-body scrolls" value="channels">
        <Channels />
      </Tabs.Panel>
      <Tabs.Panel className="tab-body scrolls" value="info">
        <Suspense>
          <Info />
        </Suspense>
      </Tabs.Panel>
    </Tabs.Root>
  );
}
