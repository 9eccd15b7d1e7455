import { baseLevel, type Image } from "../../model/image.ts";
import { nth, product } from "../../model/numbers.ts";
import { DATA_TYPES } from "../../model/pixels.ts";
import type { Group } from "../../model/scene.ts";
import { formatBytes, formatNumber, isUncalibrated, symbolOf } from "../../model/units.ts";
import { showUrl } from "../../stores/url.ts";
import { centralImage } from "../../view/navigation/navigation.ts";
import type { Entry } from "../../view/scene/entry.ts";
import { problemsOf } from "../../view/state.ts";
import { useDerived, useFields, useSession } from "../context.ts";
import { Select } from "../controls/Select.tsx";
import { RawMetadata } from "./RawMetadata.tsx";

/** More than this many problems are counted rather than listed. */
const MOST_PROBLEMS = 100;

function Facts({ facts }: { facts: [name: string, value: string][] }) {
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function Table({ title, columns, rows }: { title: string; columns: string[]; rows: string[][] }) {
  return (
    <table className="table">
      <caption className="caption">{title}</caption>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column}>{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.join()}>
            {columns.map((column, i) => (
              <td key={column}>{row[i]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function lossOf({ levels }: Image): [name: string, value: string][] {
  const [base, ...reduced] = levels.map(({ lossy }) => lossy);
  if (base === true) return [["Lossy", "Yes: the values are not exactly those that were written"]];
  if (base) return [["Lossy", "Perhaps: this codec can be, and the file does not say"]];
  return reduced.includes(true) ? [["Lossy", "Only in reduced levels"]] : [];
}

function ImageInfo({ image }: { image: Image }) {
  const { shape, scale, dtype, encoding, fill } = baseLevel(image);
  const isSharded = image.levels.some(({ shards }) => shards);
  const axes = image.axes.map(({ name, type, unit }, i) => {
    const length = (value: number) =>
      unit && !isUncalibrated(unit) ? `${formatNumber(value)} ${symbolOf(unit)}` : "–";
    const extent = nth(shape, i) - (type === "time" ? 1 : 0);
    return [name, nth(shape, i).toLocaleString("en"), length(nth(scale, i)), length(nth(scale, i) * extent)];
  });
  const levels = image.levels.map((level) => [
    level.path || "–",
    level.shape.join("×"),
    (level.storedChunks ?? level.chunks).join("×"),
    level.shards?.join("×") ?? "–",
  ]);
  return (
    <>
      <Facts
        facts={[
          ["Name", image.name],
          ["Format", image.format],
          ["Pixel type", dtype],
          ["Raw size", formatBytes(product(shape) * DATA_TYPES[dtype].bytes)],
          ["Codecs", encoding],
          ...lossOf(image),
          ["Fill value", String(fill)],
          ["Address", showUrl(image.url)],
        ]}
      />
      <Table title="Axes" columns={["Axis", "Size", "Step", "Extent"]} rows={axes} />
      <Table title="Levels" columns={["Path", "Shape", "Chunks", ...(isSharded ? ["Shards"] : [])]} rows={levels} />
    </>
  );
}

function GroupInfo({ entry, group }: { entry: Entry; group: Group }) {
  const members = { plate: "Wells", well: "Fields", collection: "Members", labels: "Members" }[group.kind];
  const facts = {
    Name: entry.name,
    Format: group.format,
    [members]: entry.children.length.toLocaleString("en"),
    ...group.properties,
  };
  return (
    <>
      <h2 className="caption">{group.kind}</h2>
      <Facts facts={Object.entries(facts)} />
      <h2 className="caption">Image in the centre</h2>
    </>
  );
}

function Problems() {
  const session = useSession();
  useDerived((state) => problemsOf(state).map(({ message }) => message));
  const problems = problemsOf(session.state);
  if (problems.length === 0) return null;
  return (
    <>
      <h2 className="caption">Problems</h2>
      <ul className="problems">
        {problems.slice(0, MOST_PROBLEMS).map(({ severity, message }) => (
          <li key={message} data-severity={severity}>
            {message}
          </li>
        ))}
        {problems.length > MOST_PROBLEMS && <li>And {problems.length - MOST_PROBLEMS} more.</li>}
      </ul>
    </>
  );
}

function Systems() {
  const session = useSession();
  const { systems } = useFields("scene").scene;
  if (!systems || systems.names.length < 2) return null;
  return (
    <Select
      label="Coordinates"
      value={systems.shown}
      options={systems.names.map((name) => [name, name] as const)}
      onChange={(system) => session.setView({ system })}
    />
  );
}

export default function Info() {
  const image = useDerived((state) => centralImage(state)?.image);
  const { principal } = useFields("layout").layout;
  return (
    <div className="section">
      <Systems />
      <Problems />
      {principal.group && <GroupInfo entry={principal} group={principal.group} />}
      {image && <ImageInfo image={image} />}
      {image && principal.group && principal.member.address.url && (
        <RawMetadata
          title={`Metadata of the ${principal.group.kind}`}
          of={{ reader: image.reader, url: principal.member.address.url, levels: [] }}
        />
      )}
      {image && <RawMetadata key={`${image.url} ${baseLevel(image).path}`} title="Metadata of the image" of={image} />}
    </div>
  );
}
