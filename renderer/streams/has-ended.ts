import type { LogState } from '../../shared/api/model.ts';

/** Whether nothing more can arrive: every source is a command or a pipe, and none is running. */
export const hasEnded = ({ sets }: LogState): boolean =>
  sets.length > 0 && sets.every(({ stream }) => stream && stream.status !== 'running');
