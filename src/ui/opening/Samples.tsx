import { Globe } from "lucide-react";
import { useState } from "react";
import type { ViewChange } from "../../view/view.ts";
import { SourceLink } from "./SourceLink.tsx";

interface Sample {
  source: string;
  name: string;
  about: string;
  /** Public images have none: the page loads nothing from other hosts until it is asked to. */
  thumbnail?: string;
  view?: ViewChange;
}

const IDR = "https://livingobjects.ebi.ac.uk/idr/zarr/v0.4";

const BUILT_IN: Sample[] = [
  {
    source: "samples/cells.ome.zarr",
    thumbnail: "samples/cells.png",
    name: "Cultured cells",
    about: "Synthetic · 3 channels, z and time",
  },
  {
    source: "samples/plate.ome.zarr",
    thumbnail: "samples/plate.png",
    name: "Dose-response screen",
    about: "Synthetic · 96 wells, labels, plate map",
    view: { table: { url: "samples/plate-map.csv" } },
  },
  {
    source: "samples/collection.zarr",
    thumbnail: "samples/collection.png",
    name: "Mixed collection",
    about: "Synthetic · images of several kinds",
  },
];

const PUBLIC: Sample[] = [
  { source: `${IDR}/idr0062A/6001240.zarr`, name: "Confocal stack of nuclei", about: "idr0062, image 6001240" },
  { source: `${IDR}/idr0076A/10501752.zarr`, name: "Imaging mass cytometry", about: "idr0076, image 10501752" },
  { source: `${IDR}/idr0083A/9822152.zarr`, name: "Large electron micrograph", about: "idr0083, image 9822152" },
];

export function Samples({ onOpen }: { onOpen?(): void }) {
  // The installed package has the site without its samples.
  const [hasBuiltIn, setHasBuiltIn] = useState(true);
  const list = (samples: Sample[]) => (
    <ul className="samples">
      {samples.map(({ source, name, about, thumbnail, view }) => (
        <li key={source}>
          <SourceLink className={thumbnail ? "sample" : "sample remote"} sources={[source]} view={view} onOpen={onOpen}>
            {thumbnail ? (
              <img src={thumbnail} alt="" width={480} height={360} onError={() => setHasBuiltIn(false)} />
            ) : (
              <Globe />
            )}
            <strong>{name}</strong>
            <span>{about}</span>
          </SourceLink>
        </li>
      ))}
    </ul>
  );
  return (
    <>
      {hasBuiltIn && <h2 className="caption">Samples</h2>}
      {hasBuiltIn && list(BUILT_IN)}
      <h2 className="caption">From the Image Data Resource · needs the internet</h2>
      {list(PUBLIC)}
    </>
  );
}
