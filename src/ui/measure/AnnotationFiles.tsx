import { Download, FolderOpen } from "lucide-react";
import { type ChangeEvent, useEffect, useRef, useState } from "react";
import { count } from "../../model/text.ts";
import { areCarried } from "../../view/annotations/carried.ts";
import { measurementsCsv } from "../../view/annotations/csv.ts";
import { geoJsonOf } from "../../view/annotations/geojson-write.ts";
import { itemsOf } from "../../view/annotations/items.ts";
import { loadAnnotations } from "../../view/annotations/load.ts";
import { useDerived, useSession } from "../context.ts";
import { baseNameOf, download } from "../page/download.ts";
import { Progress } from "./Progress.tsx";

export function AnnotationFiles({ hasAny }: { hasAny: boolean }) {
  const session = useSession();
  const picker = useRef<HTMLInputElement>(null);
  const isInLink = useDerived(({ view }) => areCarried(view.annotations));
  const [job, setJob] = useState<AbortController>();
  const [percent, setPercent] = useState(0);
  const [outcome, setOutcome] = useState("");
  useEffect(() => () => job?.abort(), [job]);

  const load = async ({ target }: ChangeEvent<HTMLInputElement>) => {
    const files = [...(target.files ?? [])];
    target.value = "";
    for (const file of files) await loadAnnotations(session, file);
  };
  const saveShapes = async () => {
    const { view, scene } = session.state;
    const name = `${baseNameOf(session)}.geojson`;
    const text = await geoJsonOf(scene, Object.values(itemsOf(view)));
    download(new Blob([text], { type: "application/geo+json" }), name);
  };
  const saveMeasurements = async () => {
    if (job) return;
    const controller = new AbortController();
    const { signal } = controller;
    const name = `${baseNameOf(session)}-measurements.csv`;
    setJob(controller);
    setPercent(0);
    setOutcome("");
    const leave = session.store.subscribe(({ scene }, before) => scene !== before.scene && setJob(undefined));
    try {
      const onProgress = (share: number) => setPercent(Math.floor(100 * share));
      const { text, failed, coarse } = await measurementsCsv(session, { signal, onProgress });
      download(new Blob([text], { type: "text/csv" }), name);
      const notes = [
        failed > 0 && `${count(failed, "annotation")} could not be measured; the column "problem" says why.`,
        coarse > 0 && `Too large for full resolution: ${count(coarse, "annotation")}; the column "level" says which.`,
      ];
      setOutcome(notes.filter(Boolean).join(" "));
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      leave();
      setJob((current) => (current === controller ? undefined : current));
    }
  };
  return (
    <div className="section tight ruled measure-files">
      <div className="measure-row">
        <button type="button" className="button" aria-label="Load GeoJSON" onClick={() => picker.current?.click()}>
          <FolderOpen />
          {hasAny ? "Load" : "Load GeoJSON"}
        </button>
        {hasAny && (
          <>
            <button type="button" className="button" aria-label="Save GeoJSON" onClick={saveShapes}>
              <Download />
              GeoJSON
            </button>
            <button type="button" className="button" aria-label="Save measurements as CSV" onClick={saveMeasurements}>
              <Download />
              CSV
            </button>
          </>
        )}
      </div>
      <input ref={picker} hidden type="file" multiple accept=".geojson,.json,.gz" onChange={load} />
      {job && <Progress label="Measuring all annotations" share={percent / 100} onCancel={() => setJob(undefined)} />}
      {outcome && (
        <p className="caution" role="alert">
          {outcome}
        </p>
      )}
      {!isInLink && (
        <p className="caution">
          These are too many for the link, so a reload loses them. Save them as GeoJSON to keep your changes.
        </p>
      )}
    </div>
  );
}
