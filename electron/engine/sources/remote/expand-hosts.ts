import { KerfError } from '../../../../shared/errors.ts';
import { parseRemoteAddress } from '../../../../shared/source/remote-address.ts';

const MAX_HOSTS = 1000;

/** What `a,b` or `01..12` stands for; null for anything else. */
function choicesOf(text: string): string[] | null {
  const [, from, to] = /^(\d+)\.\.(\d+)$/.exec(text) ?? [];
  if (from === undefined || to === undefined) return text.includes(',') ? text.split(',') : null;
  const width = /^0\d/.test(from) || /^0\d/.test(to) ? Math.max(from.length, to.length) : 0;
  const length = Math.min(MAX_HOSTS + 1, Math.abs(Number(to) - Number(from)) + 1);
  const step = Math.sign(Number(to) - Number(from));
  return Array.from({ length }, (_, index) => String(Number(from) + step * index).padStart(width, '0'));
}

function expandBraces(text: string): string[] {
  const braces = /\{([^{}]*)\}/.exec(text);
  const choices = braces && choicesOf(braces[1]!);
  if (!braces || !choices) return [text];
  const [before, after] = [text.slice(0, braces.index), text.slice(braces.index + braces[0].length)];
  const expanded = new Set<string>();
  for (const choice of choices) {
    for (const each of expandBraces(before + choice + after)) expanded.add(each);
    if (expanded.size > MAX_HOSTS)
      throw new KerfError('usage', `The braces in an address name more than ${MAX_HOSTS} hosts. Name fewer.`);
  }
  return [...expanded];
}

/** `ssh://web{1,2}/a.log` gives an address for each host. A local path stays as it is. */
export function expandHosts(typed: string): string[] {
  const address = parseRemoteAddress(typed);
  if (!address) return [typed];
  return expandBraces(address.authority).map((authority) => `${address.scheme}://${authority}${address.path}`);
}
