// A format's regular expression as a small tree over bytes.

export type PatternNode =
  | { kind: 'bytes'; bytes: number[] }
  /** One character. `members` has a flag for each byte; non-ASCII bytes are either all members or none. */
  | { kind: 'set'; members: Uint8Array }
  | { kind: 'sequence'; parts: PatternNode[] }
  | { kind: 'choice'; options: PatternNode[] }
  | { kind: 'repeat'; part: PatternNode; min: number; max: number; greedy: boolean }
  | { kind: 'group'; name: string; part: PatternNode }
  | { kind: 'lookahead'; part: PatternNode; negate: boolean }
  | { kind: 'wordBoundary'; negate: boolean }
  | { kind: 'start' | 'end' | 'timestamp' | 'levelWord' };

export const EMPTY: PatternNode = { kind: 'sequence', parts: [] };
export const ANY: PatternNode = { kind: 'set', members: new Uint8Array(256).fill(1) };

export const childrenOf = (node: PatternNode): PatternNode[] =>
  'parts' in node ? node.parts : 'options' in node ? node.options : 'part' in node ? [node.part] : [];

export function groupsIn(node: PatternNode): string[] {
  return [...(node.kind === 'group' ? [node.name] : []), ...childrenOf(node).flatMap(groupsIn)];
}

/** Whether some `time` group has an expression of its own, so that matching it reads no timestamp. */
export function hasOwnTimeExpression(node: PatternNode): boolean {
  if (node.kind === 'group' && node.name === 'time') return node.part.kind !== 'timestamp';
  return childrenOf(node).some(hasOwnTimeExpression);
}

function takesTheRest(node: PatternNode): boolean {
  if (node.kind === 'group') return takesTheRest(node.part);
  if (node.kind === 'sequence') return node.parts.length === 1 && takesTheRest(node.parts[0]!);
  return node.kind === 'repeat' && node.part === ANY && node.min === 0 && node.max === Infinity;
}

function cannotFail(node: PatternNode): boolean {
  if (node.kind === 'sequence') return node.parts.every(cannotFail);
  if (node.kind === 'choice') return node.options.some(cannotFail);
  if (node.kind === 'group') return cannotFail(node.part);
  return node.kind === 'repeat' && node.min === 0;
}

/**
 * Prunes the end of the tree where it can neither fail nor change a wanted group. The result matches the same lines and
 * captures the same text in those groups, so indexing reads a line only as far as its time and level.
 */
export function upToGroups(node: PatternNode, wanted: readonly string[]): PatternNode {
  const holdsWanted = (part: PatternNode): boolean => groupsIn(part).some((name) => wanted.includes(name));
  if (node.kind === 'choice')
    return { kind: 'choice', options: node.options.map((option) => upToGroups(option, wanted)) };
  if (node.kind === 'group' && !wanted.includes(node.name)) return upToGroups(node.part, wanted);
  if (node.kind === 'repeat' && node.max === 1) return { ...node, part: upToGroups(node.part, wanted) };
  if (node.kind !== 'sequence') return node;

  const parts = [...node.parts];
  if (parts.length > 1 && parts.at(-1)!.kind === 'end' && takesTheRest(parts.at(-2)!) && !holdsWanted(parts.at(-2)!)) {
    parts.length -= 2;
  }
  while (parts.length > 0 && cannotFail(parts.at(-1)!) && !holdsWanted(parts.at(-1)!)) parts.pop();
  const last = parts.pop();
  return last ? { kind: 'sequence', parts: [...parts, upToGroups(last, wanted)] } : EMPTY;
}
