export interface CommandPreset {
  title: string;
  text: string;
}

export const COMMAND_PRESETS: readonly CommandPreset[] = [
  // Without --all, a field of over 4 kB, such as a stack trace, is written as null.
  { title: 'System journal', text: 'journalctl -f -o json --all' },
  // Docker replays a container's standard error on its own, where it would not become entries.
  { title: 'Docker container', text: 'docker logs -f <container> 2>&1' },
  { title: 'Kubernetes pod', text: 'kubectl logs -f <pod>' },
  { title: 'File on another host', text: 'ssh <host> tail -F <path>' },
];

/** The first placeholder in a command preset that the user has yet to fill in. */
export function firstPlaceholder(text: string): { name: string; start: number; end: number } | null {
  const found = /<(container|pod|host|path)>/.exec(text);
  return found && { name: found[1]!, start: found.index, end: found.index + found[0].length };
}
