import { createHash } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PROGRAM = fileURLToPath(new URL('stand-in.cjs', import.meta.url));

/** A line that a container logs `seconds` after 10:00. */
export function lineAt(seconds, text, isStderr = false) {
  const time = new Date(Date.UTC(2026, 2, 1, 10) + Math.round(seconds * 1000)).toISOString();
  return { time: time.replace('Z', '000000Z'), text, isStderr };
}

/** Made-up containers and pods, kept in `stateFile`, and the environment in which Kerf sees only them. */
export function containerStandIns(stateFile) {
  const state = { containers: [], disconnections: 0, deniedNamespace: 'vault', isDown: false };
  const commandOf = (tool) => `'${process.execPath}' '${PROGRAM}' '${stateFile}' ${tool}`;
  let lastId = 0;

  /** The stand-ins see all of a change at once. */
  function change(edit) {
    edit(state);
    writeFileSync(`${stateFile}.new`, JSON.stringify(state));
    renameSync(`${stateFile}.new`, stateFile);
  }

  /** `path` is a Docker container's name, or `NAMESPACE/POD[/CONTAINER]`. Each of `runs` is the lines of one run. */
  function add(path, { lines = [], ...details } = {}) {
    const [namespace, name, inner = 'app'] = path.includes('/') ? path.split('/') : [null, path];
    const id = createHash('sha256').update(String(++lastId)).digest('hex');
    const container = {
      id,
      namespace,
      name,
      container: inner,
      image: 'shop/app:1.4',
      isRunning: true,
      runs: [lines],
      ...details,
    };
    change(({ containers }) => containers.push(container));
    return container;
  }

  change(() => {});
  writeFileSync(`${stateFile}.calls`, '');
  return {
    environment: { KERF_DOCKER_COMMAND: commandOf('docker'), KERF_KUBECTL_COMMAND: commandOf('kubectl') },
    add,
    change,
    log: (container, ...lines) => change(() => container.runs.at(-1).push(...lines)),
    /** The arguments of each run of a stand-in so far. */
    calls: () => (readFileSync(`${stateFile}.calls`, 'utf8').match(/.+/g) ?? []).map((line) => JSON.parse(line)),
  };
}
