import { Dialog } from "../controls/Dialog.tsx";
import { FilePickers } from "../opening/FilePickers.tsx";
import { Recents } from "../opening/Recents.tsx";
import { Samples } from "../opening/Samples.tsx";
import { SourceForm } from "../opening/SourceForm.tsx";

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
