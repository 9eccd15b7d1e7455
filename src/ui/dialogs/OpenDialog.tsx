import { Dialog } from "../controls/Dialog.tsx";
import { FilePickers } from "../FilePickers.tsx";
import { Recents } from "../Recents.tsx";
import { Samples } from "../Samples.tsx";
import { SourceForm } from "../SourceForm.tsx";

export default function OpenDialog({ onClose }: { onClose(): void }) {
  return (
    <Dialog title="Open an image" onClose={onClose}>
      <SourceForm onOpen={onClose} />
      <FilePickers onOpen={onClose} />
      <Recents onOpen={onClose} />
      <Samples onOpen={onClose} />
    </Dialog>
  );
}
