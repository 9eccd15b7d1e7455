import { areLabelsOn, editLabels, labelLookOf, STANDALONE } from "../../view/channels/labels.ts";
import { useDerived, useSession } from "../context.ts";
import { Choice } from "../controls/Choice.tsx";
import { Opacity } from "../controls/Opacity.tsx";
import { Switch } from "../controls/Switch.tsx";

const STYLES = [
  ["outline", "Outlined"],
  ["fill", "Filled"],
] as const;

function LabelLayer({ layer }: { layer: string }) {
  const session = useSession();
  const { visible, outline, opacity } = useDerived(({ view }) => labelLookOf(view, layer));
  const name = layer === STANDALONE ? "Label images" : layer;
  return (
    <li className="section ruled">
      {layer === STANDALONE ? (
        <strong>{name}</strong>
      ) : (
        <Switch label={name} checked={visible} onChange={(next) => editLabels(session, layer, { visible: next })} />
      )}
      {visible && (
        <>
          <Choice
            label={`Style of ${name}`}
            value={outline ? "outline" : "fill"}
            options={STYLES}
            onChange={(style) => editLabels(session, layer, { outline: style === "outline" })}
          />
          <Opacity of={name} value={opacity} onChange={(next) => editLabels(session, layer, { opacity: next })} />
        </>
      )}
    </li>
  );
}

export default function Labels() {
  const session = useSession();
  const layers = useDerived(({ scene }) => [...scene.labelKinds.keys()].sort());
  const { isOn, standalone, highlight } = useDerived(({ scene, view }) => ({
    isOn: areLabelsOn(scene, view),
    standalone: scene.hasStandaloneLabels,
    highlight: view.labels?.highlight,
  }));
  return (
    <>
      {layers.length > 0 && (
        <div className="section">
          <Switch label="Show labels" checked={isOn} onChange={(visible) => session.setView({ labels: { visible } })} />
        </div>
      )}
      <ul>
        {[...(standalone ? [STANDALONE] : []), ...(isOn ? layers : [])].map((layer) => (
          <LabelLayer key={layer} layer={layer} />
        ))}
      </ul>
      {(isOn || standalone) && (
        <div className="section ruled">
          {highlight ? (
            <div className="setting">
              <span>Object {highlight.id} is highlighted</span>
              <button
                type="button"
                className="button quiet"
                onClick={() => session.setView({ labels: { highlight: null } })}
              >
                Clear
              </button>
            </div>
          ) : (
            <p className="note">Point at an object for its id and properties. Click it to highlight it.</p>
          )}
        </div>
      )}
    </>
  );
}
