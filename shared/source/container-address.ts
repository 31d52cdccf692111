// The addresses of containers: docker://NAME and k8s://NAMESPACE/POD/CONTAINER, with options after a question mark.
import { KerfError } from '../errors.ts';
import { printable } from '../text/printable.ts';

export type ContainerScheme = 'docker' | 'k8s';

/** An empty name stands for all, and `*` in one for any text. */
export interface ContainerAddress {
  scheme: ContainerScheme;
  /** Empty for the context's own, and `*` for all. Docker has none. */
  namespace: string;
  /** Of a Docker container, or of a pod. */
  name: string;
  /** One container of each pod. */
  container: string;
  selector: string;
  context: string;
  /** How many of its last lines are read from each container that exists at first. */
  tail: number | null;
}

const EXAMPLES: Record<ContainerScheme, string> = {
  docker: 'docker://NAME or docker://?selector=KEY=VALUE',
  k8s: 'k8s://NAMESPACE/POD or k8s://NAMESPACE?selector=KEY=VALUE',
};

/** Wider than what either tool allows, but never an option or a part of a field selector. */
const NAME = /^(?:[\w*][\w.*-]*)?$/;
const NAMESPACE = /^(?:\*|\w[\w-]*)?$/;

export const isContainerAddress = (text: string): boolean => /^(?:docker|k8s):\/\//.test(text);

/** A selector is usually typed as it is, so text that is not percent-encoded stands for itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function parseContainerAddress(text: string): ContainerAddress {
  const [, prefix, path = '', query = ''] = /^(\w+):\/\/([^?]*)\??(.*)$/s.exec(text) ?? [];
  const scheme = prefix as ContainerScheme;
  const refuse = (cause: string): KerfError =>
    new KerfError('usage', printable(`${text} ${cause}. Write the address like ${EXAMPLES[scheme]}.`));
  const parts = path.replace(/\/$/, '').split('/');
  if (parts.length > (scheme === 'docker' ? 1 : 3)) throw refuse('has too many slashes');
  const [namespace = '', name = '', container = ''] = scheme === 'docker' ? ['', ...parts] : parts;
  if (!NAMESPACE.test(namespace)) throw refuse('does not name a namespace');
  if (!NAME.test(name) || !NAME.test(container)) throw refuse('holds a name that no container can have');

  const options = new Map<string, string>();
  for (const pair of query.split('&').filter(Boolean)) {
    const [, key = '', value = ''] = /^([^=]*)=?(.*)$/s.exec(pair)!;
    if (!['selector', 'context', 'tail'].includes(key))
      throw refuse(`has the option "${key}", which is not selector, context or tail`);
    if (options.has(key)) throw refuse(`has ${key} twice`);
    if (decoded(value).trim() === '' || /\p{Cc}/u.test(decoded(value))) throw refuse(`has no valid ${key}`);
    options.set(key, decoded(value).trim());
  }
  const { selector = '', context = '', tail } = Object.fromEntries(options);
  if (tail !== undefined && !/^[1-9]\d{0,8}$/.test(tail)) throw refuse('has a tail that is not a number of lines');
  // Docker would take the operator for a part of the label's name, and match nothing.
  if (
    scheme === 'docker' &&
    selector !== '' &&
    !selector.split(',').every((term) => /^ *[^\s=!()]+(?:=(?!=).*| *)$/.test(term))
  )
    throw refuse('has a selector that Docker does not know: it takes only KEY and KEY=VALUE, separated by commas');
  return { scheme, namespace, name, container, selector, context, tail: tail === undefined ? null : Number(tail) };
}

export function writeContainerAddress(address: Partial<ContainerAddress> & { scheme: ContainerScheme }): string {
  const { scheme, namespace = '', name, container, selector, context, tail } = address;
  const parts = scheme === 'docker' ? [name] : [namespace, name || (container && '*'), container];
  const options = Object.entries({ selector, context, tail }).flatMap(([key, value]) =>
    value ? `${key}=${String(value).replace(/[%&]/g, encodeURIComponent)}` : [],
  );
  const path = parts.join('/').replace(/\/+$/, '');
  return `${scheme}://${path}${options.length > 0 ? '?' : ''}${options.join('&')}`;
}

/** A short name for a tab, such as `web` or `shop app=api`. */
export function describeContainers(text: string): string {
  const { scheme, namespace, name, selector } = parseContainerAddress(text);
  return [name || namespace || scheme, selector].filter(Boolean).join(' ');
}

export function matchesName(pattern: string, name: string): boolean {
  if (!pattern.includes('*')) return pattern === '' || pattern === name;
  const [first = '', ...rest] = pattern.split('*');
  const last = rest.pop()!;
  if (!name.startsWith(first)) return false;
  let end = first.length;
  for (const part of rest) {
    const start = name.indexOf(part, end);
    if (start < 0) return false;
    end = start + part.length;
  }
  return name.length - last.length >= end && name.endsWith(last);
}
