// Stands in for docker and kubectl: `node stand-in.cjs STATE_FILE docker|kubectl ARGUMENT…`. It knows only the documented
// flags that Kerf uses, and refuses any other.
const { appendFileSync, readFileSync, writeSync } = require('node:fs');
const { parseArgs } = require('node:util');

const [stateFile, tool, ...args] = process.argv.slice(2);
const readState = () => JSON.parse(readFileSync(stateFile, 'utf8'));
const text = { type: 'string' };
const yes = { type: 'boolean' };
const FLAGS = {
  docker: { context: text, all: yes, 'no-trunc': yes, format: text, filter: { ...text, multiple: true }, since: text },
  kubectl: {
    context: text,
    namespace: text,
    'all-namespaces': yes,
    output: text,
    selector: text,
    'field-selector': text,
    container: text,
    previous: yes,
    'since-time': text,
  },
};
const options = { ...FLAGS[tool], timestamps: yes, follow: yes, tail: text };
const { values: flags, positionals } = parseArgs({ args, options, allowPositionals: true });
const [verb, operand] = positionals;

function write(descriptor, output) {
  for (let bytes = Buffer.from(output); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      if (error.code !== 'EAGAIN') throw error;
    }
  }
}

function fail(message) {
  write(2, `${message}\n`);
  process.exit(1);
}

function hasLabels({ labels = {} }, terms) {
  return terms.every((term) => {
    const [key, value] = term.split('=');
    return value === undefined ? key in labels : labels[key] === value;
  });
}

function listDocker({ containers }) {
  const terms = (flags.filter ?? []).map((filter) => filter.replace(/^label=/, ''));
  for (const each of containers.filter((container) => !container.namespace && hasLabels(container, terms))) {
    const Status = each.isRunning ? 'Up 2 hours' : `Exited (1) ${each.runs.length} seconds ago`;
    const cells = {
      ID: each.id,
      Names: each.name,
      State: each.isRunning ? 'running' : 'exited',
      Status,
      Image: each.image,
    };
    write(1, `${flags.format.replace(/\{\{\.(\w+)\}\}/g, (_, name) => cells[name])}\n`);
  }
}

function listKubernetes({ containers, deniedNamespace }) {
  const all = containers.filter(({ namespace }) => namespace);
  if (operand === 'namespaces') {
    const names = [...new Set([...all.map(({ namespace }) => namespace), deniedNamespace])].filter(Boolean);
    return write(1, JSON.stringify({ items: names.map((name) => ({ metadata: { name } })) }));
  }
  const { namespace = 'default', selector } = flags;
  if (namespace === deniedNamespace)
    fail(
      `Error from server (Forbidden): pods is forbidden: User "test" cannot list resource "pods" in API group "" in the namespace "${namespace}"`,
    );
  const pods = new Map();
  for (const each of all) {
    if (!flags['all-namespaces'] && each.namespace !== namespace) continue;
    if (![undefined, `metadata.name=${each.name}`].includes(flags['field-selector'])) continue;
    if (!hasLabels(each, selector?.split(',') ?? [])) continue;
    const metadata = { name: each.name, namespace: each.namespace, uid: each.id };
    if (!pods.has(each.name))
      pods.set(each.name, { metadata, spec: { containers: [] }, status: { containerStatuses: [] } });
    const { spec, status } = pods.get(each.name);
    const stopped =
      each.runs.length === 0 ? { waiting: { reason: 'ContainerCreating' } } : { terminated: { reason: 'Error' } };
    spec.containers.push({ name: each.container, image: each.image });
    status.containerStatuses.push({
      name: each.container,
      restartCount: Math.max(0, each.runs.length - 1),
      state: each.isRunning ? { running: {} } : stopped,
    });
  }
  write(1, JSON.stringify({ apiVersion: 'v1', kind: 'List', items: [...pods.values()] }));
}

const isAsked = ({ id, namespace, name, container }) =>
  tool === 'docker'
    ? id === operand
    : `pod/${name}` === operand && namespace === flags.namespace && container === flags.container;

function printLine({ time, text: line, isStderr }) {
  const parts = tool === 'docker' ? line.match(/.{1,16384}/gs) : [line];
  write(tool === 'docker' && isStderr ? 2 : 1, `${parts.map((part) => `${time} ${part}`).join('')}\n`);
}

function printLog(first) {
  const { id, runs, logError } = first.containers.find(isAsked) ?? fail('Error from server (NotFound): not found');
  if (logError) return write(1, logError);
  const run = runs.length - (flags.previous ? 2 : 1);
  const since = Math.floor(Date.parse(flags.since ?? flags['since-time'] ?? '1970-01-01') / 1000) * 1000;
  let printed = 0;
  function printNew({ containers, disconnections }) {
    const container = containers.find((each) => isAsked(each) && each.id === id);
    if (!container) process.exit(0);
    const lines = (tool === 'docker' ? container.runs.flat() : container.runs[run]).filter(
      ({ time }) => Date.parse(time) >= since,
    );
    if (disconnections !== first.disconnections) {
      if (tool === 'kubectl' && lines[printed]) write(1, `${lines[printed].time} cut sho`);
      fail('error: unexpected EOF');
    }
    lines.slice(printed || -(flags.tail ?? lines.length)).forEach(printLine);
    printed = lines.length;
    if (!flags.follow || !container.isRunning || container.runs.length > runs.length) process.exit(0);
  }
  printNew(first);
  setInterval(() => printNew(readState()), 30);
}

const state = readState();
appendFileSync(`${stateFile}.calls`, `${JSON.stringify([tool, ...args])}\n`);
if (state.isDown) {
  fail(
    tool === 'docker'
      ? 'Cannot connect to the Docker daemon at unix:///made-up/docker.sock. Is the docker daemon running?'
      : 'The connection to the server made-up:6443 was refused - did you specify the right host or port?',
  );
}
if (verb === 'logs') printLog(state);
else if (verb === 'ps') listDocker(state);
else listKubernetes(state);
