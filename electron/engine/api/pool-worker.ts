// The entry point of each of the pool's workers.
import { TASKS } from './tasks.ts';
import { serveTasks } from '../core/pool/serve-tasks.ts';

// Nearly every job begins with one of these, so a worker loads them before it reports that it is ready.
void Promise.all([TASKS.index(), TASKS.count()]).then(() => serveTasks(TASKS));
