export function Meter({ label, done }: { label: string; done: number }) {
  return (
    <span className="meter" role="progressbar" aria-label={label} aria-valuenow={Math.floor(done * 100)}>
      <span style={{ scale: `${done} 1` }} />
    </span>
  );
}
