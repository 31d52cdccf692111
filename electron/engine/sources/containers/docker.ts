import { matchesName, type ContainerAddress } from '../../../../shared/source/container-address.ts';
import { flag, type Container, type Runtime } from './runtime.ts';

const COLUMNS = ['ID', 'Names', 'State', 'Status', 'Image'];
const MIN_ID_LENGTH = 4;

/** Docker stores a long line in parts of this size, and prints a timestamp before each part. */
const PART_BYTES = 16 * 1024;
/** A character that the cut has split is stored as replacement characters, which moves the timestamp a little. */
const MAX_DRIFT_BYTES = 18;
const TIMESTAMP = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}Z /;
const TIMESTAMP_BYTES = 31;

function joinParts(line: Buffer): Buffer {
  if (line.length < PART_BYTES + 2 * TIMESTAMP_BYTES) return line;
  const parts: Buffer[] = [];
  let start = 0;
  for (let cut = TIMESTAMP_BYTES + PART_BYTES; cut < line.length; cut = start + PART_BYTES) {
    const drift = line.toString('latin1', cut, cut + MAX_DRIFT_BYTES + TIMESTAMP_BYTES).search(TIMESTAMP);
    if (drift < 0) break;
    parts.push(line.subarray(start, cut + drift));
    start = cut + drift + TIMESTAMP_BYTES;
  }
  return Buffer.concat([...parts, line.subarray(start)]);
}

function containerOf(line: string, address: ContainerAddress): Container {
  const cells = line.split('\t');
  if (cells.length !== COLUMNS.length || !/^[\da-f]+$/.test(cells[0]!)) throw new Error('Not a listing.');
  const [id, names, state, status, image] = cells as [string, string, string, string, string];
  // The aliases that links give it hold a slash.
  const name = names.split(',').find((each) => each !== '' && !each.includes('/')) ?? id;
  return {
    name: address.context ? `${address.context}/${name}` : name,
    id,
    address: { ...address, name, selector: '' },
    image,
    status,
    isRunning: state === 'running' || state === 'paused',
    hasLog: state !== 'created',
    // It tells how long ago the container exited.
    revision: status,
    restarts: 0,
  };
}

export const docker: Runtime = {
  program: 'docker',
  variable: 'KERF_DOCKER_COMMAND',
  noun: 'container',
  logsToStderr: true,
  listArguments: ({ context, selector }) => [
    ...flag('context', context),
    'ps',
    '--all',
    '--no-trunc',
    ...flag('format', COLUMNS.map((column) => `{{.${column}}}`).join('\t')),
    ...selector.split(',').flatMap((term) => flag('filter', term && `label=${term.trim()}`)),
  ],
  parseListing(output, address) {
    const all = (output.match(/[^\r\n]+/g) ?? []).map((line) => containerOf(line, address));
    const named = all.filter((container) => matchesName(address.name, container.address.name));
    if (named.length > 0 || address.name.length < MIN_ID_LENGTH) return named;
    return all.filter(({ id }) => id.startsWith(address.name));
  },
  logArguments: ({ id, address }, { follows, since, tail }) => [
    ...flag('context', address.context),
    'logs',
    '--timestamps',
    ...flag('follow', follows),
    ...flag('since', since),
    ...flag('tail', tail),
    id,
  ],
  repairLine: joinParts,
  advice: [
    [
      /permission denied/i,
      'Your account may not use Docker. Get access, or set KERF_DOCKER_COMMAND to "sudo -n docker".',
    ],
    [
      /connect to the docker|daemon running|error during connect/i,
      'Start Docker, or check DOCKER_HOST and the context.',
    ],
    [/does not support reading/, 'Read the log where its logging driver sends it.'],
  ],
};
