import { baseLevel, levelSpan } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { isRegion } from "../../model/shapes.ts";
import { count } from "../../model/text.ts";
import { formatBytes, formatNumber } from "../../model/units.ts";
import { profileCsv } from "../../view/annotations/csv.ts";
import { costOf, describePlane, type Measurement, type Target } from "../../view/annotations/measure.ts";
import { swatchOf } from "../channels/gradient.ts";
import { useSession } from "../context.ts";
import { baseNameOf, download } from "../page/download.ts";
import { Profile } from "./Profile.tsx";
import { Progress } from "./Progress.tsx";
import { useMeasurement } from "./use-measurement.ts";

const COLUMNS = [
  ["mean", "Mean"],
  ["min", "Min"],
  ["max", "Max"],
  ["deviation", "SD"],
] as const;

function sourceOf({ target, level, channels }: Measurement): string {
  const { image, annotation, looks } = target;
  const { factor } = levelSpan(image, nth(image.levels, level), image.plane[0]);
  const most = channels.reduce((total, { summary }) => Math.max(total, summary.count), 0);
  const where =
    level === 0
      ? "at full resolution"
      : `of level ${level}, ${formatNumber(factor, 3)} times coarser than full resolution`;
  const amount = count(most, annotation.kind === "line" ? "sample" : "pixel");
  const plane = describePlane(target);
  return `${amount} ${where}${plane && `; ${plane}`}.${looks.length < image.channels.length ? " Only the channels shown." : ""}`;
}

function Statistics({ result, target }: { result: Measurement; target: Target }) {
  const isSingle = !isRegion(target.annotation) && result.samples.length === 1;
  const columns = isSingle ? ([["mean", "Value"]] as const) : COLUMNS;
  return (
    <table className="table" aria-label="Stored values">
      <thead>
        <tr>
          <th scope="col">Channel</th>
          {columns.map(([key, title]) => (
            <th key={key} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {result.channels.map(({ look, summary }) => (
          <tr key={look.channel}>
            <th scope="row" title={look.name}>
              <i
                style={{ background: swatchOf(target.looks.find(({ channel }) => channel === look.channel) ?? look) }}
              />
              {look.name}
            </th>
            {columns.map(([key]) => (
              <td key={key}>{Number.isNaN(summary[key]) ? "–" : formatNumber(summary[key], isSingle ? 7 : 5)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The stored values under an annotation. Those of its last place stay, dimmed, until the new ones come. */
export function Values({ target, title }: { target: Target; title: string }) {
  const session = useSession();
  const { result, share, fault, affordable, ask } = useMeasurement(target);
  const isBusy = share !== undefined;
  const offer = (text: string, level = affordable ?? nth(target.image.levels, target.image.levels.length - 1)) => (
    <button type="button" className="button" onClick={() => ask(level)}>
      {text} (reads {formatBytes(costOf(target, level))})
    </button>
  );
  const saveProfile = (profile: Measurement) =>
    download(new Blob([profileCsv(profile)], { type: "text/csv" }), `${baseNameOf(session)}-profile.csv`);
  return (
    <>
      {result && (
        <div className="measure-values" aria-busy={isBusy}>
          {target.annotation.kind === "line" && <Profile result={result} looks={target.looks} title={title} />}
          <Statistics result={result} target={target} />
          <p className="note">{sourceOf(result)}</p>
        </div>
      )}
      {isBusy && <Progress label="Measuring" share={share} onCancel={() => ask(undefined)} />}
      {fault && (
        <p className="caution" role="alert">
          Nothing was measured. {fault}
        </p>
      )}
      {!isBusy && !result && offer(fault ? "Try again" : "Measure")}
      {!isBusy && result && result.level > 0 && offer("Full resolution", baseLevel(target.image))}
      {result && target.annotation.kind === "line" && (
        <button type="button" className="button" disabled={isBusy} onClick={() => saveProfile(result)}>
          Save profile as CSV
        </button>
      )}
    </>
  );
}
