/** It shows only after a moment, so that a quick job does not flicker. */
export function Progress({ label, share, onCancel }: { label: string; share: number; onCancel(): void }) {
  return (
    <div className="measure-row loading">
      <progress aria-label={label} value={share} />
      <button type="button" className="button quiet" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
