import { useDerived } from "./context.ts";

export function Breadcrumb() {
  const name = useDerived(({ scene }) => (scene.lead ? scene.root.name : scene.isReady ? "Coverslip" : "Opening…"));
  return (
    <nav className="breadcrumb" aria-label="Place">
      <h1 title={name}>{name}</h1>
    </nav>
  );
}
