import type { ReactNode } from "react";
import { titleOfKind } from "../../view/annotations/items.ts";

export function Fact({ name, children }: { name: string; children: ReactNode }) {
  return (
    <div>
      <dt>{titleOfKind(name)}</dt>
      <dd>{children}</dd>
    </div>
  );
}
