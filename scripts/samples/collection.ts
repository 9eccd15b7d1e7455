import { type Files, writeGroup } from "../zarr/write.ts";
import { EXHIBITS, type Exhibit, type Picture } from "./gallery/exhibits.ts";
import { Thumbnail } from "./imaging/thumbnail.ts";
import { channelAxis, type Pyramid, writeIntensities, writeNuclei } from "./pyramid.ts";

const ROOT = "collection.zarr";

/** Where the members lie in the thumbnail. */
const PICTURE = { columns: 4, gap: 6, width: 112, height: 171 };

/** Writes `collection.zarr`, a keyed collection of unlike synthetic images, and its thumbnail `collection.png`. */
export async function writeCollection(files: Files): Promise<void> {
  const thumbnail = new Thumbnail();
  const { columns, gap, width, height } = PICTURE;
  const groups: Record<string, string[]> = {};
  for (const [i, exhibit] of EXHIBITS.entries()) {
    const picture = exhibit.draw(exhibit.frame);
    await writeMember(files, exhibit, picture);
    for (const group of exhibit.groups) groups[group] = [...(groups[group] ?? []), exhibit.path];
    const corner = { x: gap + 1 + (i % columns) * (width + gap), y: gap + Math.floor(i / columns) * (height + gap) };
    thumbnail.draw(picture.layers, corner, width, height);
  }

  const images = Object.fromEntries(EXHIBITS.map(({ path, name, properties }) => [path, { name, properties }]));
  writeGroup(files, ROOT, 3, { collection: { name: "Teaching set (synthetic)", images, groups } });
  files.set("collection.png", thumbnail.png());
}

async function writeMember(files: Files, { path, name, frame }: Exhibit, { layers, nuclei }: Picture): Promise<void> {
  const image: Pyramid = {
    name: `${name} (synthetic)`,
    stack: [channelAxis(layers.length)],
    planes: layers.map(({ plane }) => plane),
    pixelSize: frame.pixelSize,
    levels: 3,
    dtype: layers.every(({ window }) => window.max <= 255) ? "uint8" : "uint16",
    codec: "zstd",
    chunk: { depth: 1, width: 512, height: 512 },
  };
  await writeIntensities(files, `${ROOT}/${path}`, image, layers);
  if (nuclei) await writeNuclei(files, `${ROOT}/${path}`, image, nuclei, () => ({ State: "interphase" }));
}
