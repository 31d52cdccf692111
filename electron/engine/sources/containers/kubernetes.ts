import { matchesName, type ContainerAddress } from '../../../../shared/source/container-address.ts';
import { flag, type Container, type Runtime } from './runtime.ts';

interface ContainerState {
  running?: object;
  waiting?: { reason?: string };
  terminated?: { reason?: string; containerID?: string };
}

interface ContainerStatus {
  name: string;
  containerID?: string;
  restartCount?: number;
  state?: ContainerState;
  lastState?: ContainerState;
}

type Specs = { name: string; image?: string }[];

/** The parts of a v1 Pod that Kerf reads. */
interface Pod {
  metadata: { name: string; namespace: string; uid: string };
  spec: { containers: Specs; initContainers?: Specs; ephemeralContainers?: Specs };
  status?: {
    phase?: string;
    containerStatuses?: ContainerStatus[];
    initContainerStatuses?: ContainerStatus[];
    ephemeralContainerStatuses?: ContainerStatus[];
  };
}

function containersOf({ metadata, spec, status: pod = {} }: Pod, address: ContainerAddress): Container[] {
  const { containers, initContainers = [], ephemeralContainers = [] } = spec;
  const statuses = [pod.initContainerStatuses, pod.containerStatuses, pod.ephemeralContainerStatuses].flat();
  return [...initContainers, ...containers, ...ephemeralContainers].map((container) => {
    const {
      state = {},
      lastState = {},
      restartCount = 0,
      containerID = '',
    } = statuses.find((each) => each?.name === container.name) ?? {};
    const isMain = containers.length === 1 && container === containers[0];
    const path = [address.context, metadata.namespace, metadata.name, isMain ? '' : container.name];
    const phase = state.running ? 'Running' : ((state.waiting ?? state.terminated)?.reason ?? pod.phase ?? 'Pending');
    return {
      name: path.filter(Boolean).join('/'),
      id: metadata.uid,
      address: {
        ...address,
        namespace: metadata.namespace,
        name: metadata.name,
        container: container.name,
        selector: '',
      },
      image: container.image ?? '',
      status: restartCount === 0 ? phase : `${phase}, ${restartCount} ${restartCount === 1 ? 'restart' : 'restarts'}`,
      isRunning: state.running !== undefined,
      hasLog: Boolean(state.running ?? state.terminated ?? lastState.terminated),
      revision: `${restartCount} ${containerID} ${phase}`,
      restarts: restartCount,
    };
  });
}

export const kubernetes: Runtime = {
  program: 'kubectl',
  variable: 'KERF_KUBECTL_COMMAND',
  noun: 'pod',
  logsToStderr: false,
  listArguments: ({ context, namespace, name, selector }) => [
    'get',
    'pods',
    '--output=json',
    ...flag('context', context),
    ...(namespace === '*' ? ['--all-namespaces'] : flag('namespace', namespace)),
    ...flag('selector', selector),
    // Unlike a name as an argument, this gives a list, and an empty one while the pod is being replaced.
    ...flag('field-selector', name !== '' && !name.includes('*') && `metadata.name=${name}`),
  ],
  parseListing: (output, address) =>
    (JSON.parse(output) as { items: Pod[] }).items
      .filter(({ metadata }) => matchesName(address.name, metadata.name))
      .flatMap((pod) => containersOf(pod, address))
      .filter((container) => matchesName(address.container, container.address.container)),
  logArguments: ({ address }, { follows, previous, since, tail }) => [
    'logs',
    '--timestamps',
    ...flag('context', address.context),
    ...flag('namespace', address.namespace),
    ...flag('container', address.container),
    ...flag('follow', follows),
    ...flag('previous', previous),
    ...flag('since-time', since),
    ...flag('tail', tail),
    `pod/${address.name}`,
  ],
  advice: [
    [/forbidden/i, 'After k8s://, name a namespace in which you may list pods and get pods/log.'],
    [/Unauthorized|must be logged in/, 'Log in to the cluster again.'],
    [/connection to the server|Unable to connect/, 'Check that the cluster is up, and the context.'],
    [/context .*(?:not exist|not found)|context was not found/, 'kubectl config get-contexts lists the contexts.'],
  ],
};
