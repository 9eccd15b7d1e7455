import { useEffect, useState } from "react";
import { type Image, onPlane, storedOf } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { messageOf } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import { formatBytes } from "../../model/units.ts";
import { areaInView, carried, type Extent, planeInView, rangesIn } from "../../view/export/extent.ts";
import { writeRegion } from "../../view/export/region.ts";
import { type Placed, placedAt } from "../../view/layout/layout.ts";
import { centralImage } from "../../view/navigation/navigation.ts";
import type { Entry } from "../../view/scene/entry.ts";
import type { Sight } from "../../view/state.ts";
import { subjectOf } from "../../view/volume/shot.ts";
import { cutOut, type Ranges } from "../../writers/cutout.ts";
import { planExport } from "../../writers/plan.ts";
import type { ExportPlan, RegionFormat } from "../../writers/writer.ts";
import { useSession } from "../context.ts";
import { Select } from "../controls/Select.tsx";
import { baseNameOf, safeName } from "../page/download.ts";
import { Form } from "./Form.tsx";
import { RangeFields } from "./RangeFields.tsx";
import { type Job, save, type Work } from "./use-job.ts";

const FORMATS = [
  ["ome-tiff", "OME-TIFF"],
  ["ome-zarr", "OME-Zarr, zipped"],
] as const;
const ENDINGS = { "ome-tiff": ".ome.tif", "ome-zarr": ".ozx" };
const PARTS = [
  ["area", "The area in view"],
  ["plane", "That area, this plane only"],
  ["whole", "The whole image"],
] as const;
const EXTENTS = { area: areaInView, plane: planeInView, whole: (): Extent => new Map() };

function subjectIn(sight: Sight): Entry | undefined {
  return sight.view.mode === "volume" ? subjectOf(sight) : centralImage(sight)?.entry;
}

function tryPlan(
  image: Image,
  level: number,
  ranges: Ranges,
  format: RegionFormat,
): { plan?: ExportPlan; refusal?: string } {
  try {
    return { plan: planExport(cutOut(image, level, ranges), format) };
  } catch (error) {
    return { refusal: messageOf(error) };
  }
}

function summaryOf({ planes, tiers, dtype, bytes }: ExportPlan): string {
  const size = nth(tiers, 0).size.join(" × ");
  return `${count(planes, "plane")} of ${size} ${dtype}, in ${count(tiers.length, "level")}: ${formatBytes(bytes)} before compression.`;
}

/** `choices` are the image in view and its labels. */
function Settings({ job, placed, choices }: { job: Job; placed: Placed; choices: Pick<Placed, "entry" | "image">[] }) {
  const session = useSession();
  const [format, setFormat] = useState<RegionFormat>("ome-tiff");
  const [key, setKey] = useState("");
  const [wantedLevel, setLevel] = useState(0);
  const [part, setPart] = useState<keyof typeof EXTENTS>("area");
  const [typed, setTyped] = useState<Extent>();
  const { entry, image } = choices.find((choice) => choice.entry.key === key) ?? nth(choices, 0);
  const levelNumber = Math.min(wantedLevel, image.levels.length - 1);
  const level = nth(image.levels, levelNumber);
  const subject = nth(choices, 0).image;
  const extent = carried(typed ?? EXTENTS[part](session.state, placed), subject, image, "labels");
  const ranges = rangesIn(image, level, extent);
  const { plan, refusal } = tryPlan(image, levelNumber, ranges, format);

  const name = [baseNameOf(session), safeName(entry.id)].filter(Boolean).join("_") + ENDINGS[format];
  const toFile: Work = async (watch) => (plan ? save(await writeRegion(session, plan, watch), name, watch) : "");
  const levels = image.levels.map(({ shape }, i) => [String(i), `${i}: ${onPlane(image, shape).join(" × ")}`] as const);
  return (
    <Form
      job={job}
      summary={plan && summaryOf(plan)}
      cautions={plan?.notes}
      refusal={refusal}
      actions={[["Save data", toFile]]}
    >
      <div>
        <Select
          label="Image"
          value={entry.key}
          options={choices.map(({ entry }) => [entry.key, entry.id || entry.name] as const)}
          onChange={setKey}
        />
        <Select<RegionFormat> label="Format" value={format} options={FORMATS} onChange={setFormat} />
        {levels.length > 1 && (
          <Select
            label="Level"
            value={String(levelNumber)}
            options={levels}
            onChange={(next) => setLevel(Number(next))}
          />
        )}
        <Select
          label="Part"
          value={typed ? "typed" : part}
          options={typed ? [...PARTS, ["typed", "As typed"] as const] : PARTS}
          onChange={(next) => {
            if (next === "typed") return;
            setPart(next);
            setTyped(undefined);
          }}
        />
      </div>
      <div>
        {image.axes.map(({ name }, axis) => {
          const size = nth(level.shape, axis);
          const change = ([from, to]: readonly [number, number]) =>
            setTyped(carried(new Map(extent).set(name, [from / size, to / size]), subject, image, "image"));
          return (
            size > 1 && (
              <RangeFields key={name} name={name} size={size} range={ranges[name] ?? [0, size]} onChange={change} />
            )
          );
        })}
      </div>
    </Form>
  );
}

export function RegionForm({ job }: { job: Job }) {
  const session = useSession();
  const [subject] = useState(() => subjectIn(session.state));
  const [entries, setEntries] = useState<Entry[]>();
  useEffect(() => {
    const { scene } = session.state;
    // An image that is drawn small has not had all its levels read.
    const read = async () => {
      const entry = subject && (await scene.find(subject.source, subject.id));
      return entry ? scene.readAll(entry) : [];
    };
    read().then(setEntries, () => setEntries([]));
  }, [session, subject]);
  if (!entries) return <p className="note">Reading the image's metadata…</p>;
  const site = entries[0] && session.state.layout.locate(entries[0]);
  const placed = site && placedAt(site);
  const choices = entries.flatMap((entry) => (entry.image ? [{ entry, image: storedOf(entry.image) }] : []));
  if (placed) return <Settings job={job} placed={placed} choices={choices} />;
  return <p className="note">Bring an image that can be read to the middle of the view, to export its values.</p>;
}
