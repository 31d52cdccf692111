// Containers as the Open dialog lists them: a cluster's namespaces are folders.
import type { FolderItem, FolderListing } from '../../../../shared/api/model.ts';
import {
  parseContainerAddress,
  writeContainerAddress,
  type ContainerAddress,
} from '../../../../shared/source/container-address.ts';
import { kubernetes } from '../containers/kubernetes.ts';
import { listContainers, runListing } from '../containers/list-containers.ts';
import { flag, type Container } from '../containers/runtime.ts';

async function listNamespaces({ context }: ContainerAddress, signal: AbortSignal): Promise<FolderItem[]> {
  const request = {
    subject: 'the namespaces',
    args: ['get', 'namespaces', '--output=json', ...flag('context', context)],
    parse: (output: string) =>
      (JSON.parse(output) as { items: { metadata: { name: string } }[] }).items.map(({ metadata }) => metadata.name),
  };
  const names = await runListing(kubernetes, request, signal);
  return names.map((name) => ({
    name,
    path: `k8s://${name}/`,
    folder: true,
    bytes: 0,
    modified: 0,
    kind: 'namespace',
  }));
}

/** Its name is the part of its source's name that the listed address does not give. */
function itemOf({ name, address, image, status, isRunning }: Container, listed: ContainerAddress): FolderItem {
  const given = [listed.context, listed.namespace !== '*' && listed.scheme === 'k8s'].filter(Boolean).length;
  // A context's own name may hold slashes.
  const parts = name.slice(listed.context.length).split('/').slice(given);
  return {
    name: listed.scheme === 'k8s' && listed.name !== '' ? address.container : parts.join('/'),
    path: writeContainerAddress(address),
    folder: false,
    bytes: 0,
    modified: 0,
    kind: 'container',
    detail: `${image.replace(/@.*/, '').replace(/.*\//, '')} · ${status}`,
    isStopped: !isRunning,
  };
}

export async function browseContainers(typed: string, signal: AbortSignal): Promise<FolderListing> {
  const address = parseContainerAddress(typed);
  const path = typed.replace(/\?.*/s, '');
  if (path === 'k8s://' && address.selector === '')
    return { path, parent: null, items: await listNamespaces(address, signal) };
  const items = (await listContainers(address, signal)).map((container) => itemOf(container, address));
  const parent = path.endsWith('://') ? null : path.replace(/[^/]*\/?$/, '');
  return { path, parent, items: items.sort((a, b) => Number(a.isStopped) - Number(b.isStopped)) };
}
