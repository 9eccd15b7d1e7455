import { useState } from "react";
import { Choice } from "../controls/Choice.tsx";
import { Dialog } from "../controls/Dialog.tsx";
import { FigureForm } from "./FigureForm.tsx";
import { MovieForm } from "./MovieForm.tsx";
import { RegionForm } from "./RegionForm.tsx";
import { useJob } from "./use-job.ts";
import "./export.css";

const KINDS = [
  ["figure", "Figure"],
  ["movie", "Movie"],
  ["region", "Stored values"],
] as const;
const FORMS = { figure: FigureForm, movie: MovieForm, region: RegionForm };

export default function ExportDialog({ onClose }: { onClose(): void }) {
  const [kind, setKind] = useState<keyof typeof FORMS>("figure");
  const job = useJob();
  const [Form, isRunning] = [FORMS[kind], job.state.phase === "running"];
  const choose = (next: typeof kind) => {
    job.reset();
    setKind(next);
  };
  return (
    <Dialog title="Export" isHeld={isRunning} onClose={onClose}>
      <div inert={isRunning}>
        <Choice label="What to export" value={kind} options={KINDS} onChange={choose} />
      </div>
      <Form job={job} />
    </Dialog>
  );
}
