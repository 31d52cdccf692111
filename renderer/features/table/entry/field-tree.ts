// An entry's fields as a tree: by the dots in their names, and on into values that are JSON.
import { parseTree, type Node } from 'jsonc-parser';
import type { Field } from '../../../../shared/api/model.ts';
import { includesIgnoringCase } from '../../../../shared/text/fold-case.ts';
import { indentJson } from './pretty/indent-json.ts';

/** Shorter JSON reads well as it is, and longer would make too many rows. */
const MIN_JSON_LENGTH = 40;
const MAX_JSON_LENGTH = 100_000;
const MAX_NAME_PARTS = 16;
/** Its quotes are escaped in JSON that lies within a string. */
const NUMBER_MEMBER = /"([^"\\]{1,200})\\?"\s*:\s*(-?\d[\d.eE+-]*)/g;

export interface TreeNode {
  /** Unique in the tree, and the same in every entry. */
  id: string;
  /** The full name. */
  path: string;
  /** The part of it that its parent lacks. */
  label: string;
  /** Null for a node that only groups fields. */
  text: string | null;
  /** Set if a query can name it. */
  field?: Field;
  /** Of the field that it is, or is a part of. */
  fieldName?: string;
  children: TreeNode[];
}

export interface TreeRow {
  node: TreeNode;
  depth: number;
  isOpen: boolean;
}

/** All but strings are cut from the source, so that a number keeps every digit. */
function jsonChildren(source: string, parent: Node, id: string, path: string, fieldName: string): TreeNode[] {
  return (parent.children ?? []).map((child, index) => {
    const [key, value] = child.type === 'property' ? child.children! : [undefined, child];
    const label = key ? String(key.value) : `[${index}]`;
    const own = { id: `${id}\0${index}`, path: key ? `${path}.${label}` : path + label, label };
    const text =
      value!.type === 'string' ? String(value!.value) : source.slice(value!.offset, value!.offset + value!.length);
    return { ...own, text, fieldName, children: jsonChildren(source, value!, own.id, own.path, fieldName) };
  });
}

type WriteValue = (field: Field) => string;

/** A JSON number is parsed, and so loses trailing zeros and far digits. The raw text has them, unless it is ambiguous. */
function asWrittenIn(raw: string): WriteValue {
  const byValue = new Map<number, RegExpMatchArray[]>();
  for (const member of raw.slice(0, MAX_JSON_LENGTH).matchAll(NUMBER_MEMBER)) {
    const value = Number(member[2]);
    if (!byValue.get(value)?.push(member)) byValue.set(value, [member]);
  }
  return ([name, value]) => {
    const same = typeof value === 'number' ? (byValue.get(value) ?? []) : [];
    const spellings = new Set(same.filter(([, key]) => `.${name}`.endsWith(`.${key}`)).map(([, , digits]) => digits!));
    return spellings.size === 1 ? [...spellings][0]! : String(value);
  };
}

function leafOf(field: Field, label: string, text: string): TreeNode {
  const [path] = field;
  const id = `field ${path}`;
  const mayBeJson = text.length >= MIN_JSON_LENGTH && text.length <= MAX_JSON_LENGTH && /^[{[]/.test(text);
  const isJson = mayBeJson && indentJson(text, 0)?.end === text.trimEnd().length;
  const children = isJson ? jsonChildren(text, parseTree(text)!, id, path, path) : [];
  return { id, path, label, text, field, fieldName: path, children };
}

/** The nodes for fields whose names all start with `prefix`. A group of one is joined with its member. */
function nodesOf(fields: readonly Field[], prefix: string, depth: number, write: WriteValue): TreeNode[] {
  const groups = new Map<string, Field[]>();
  for (const field of fields) {
    const dot = depth < MAX_NAME_PARTS ? field[0].indexOf('.', prefix.length + 1) : -1;
    const key = dot < 0 || dot === field[0].length - 1 ? `=${field[0]}` : `.${field[0].slice(0, dot)}`;
    if (!groups.get(key)?.push(field)) groups.set(key, [field]);
  }
  return [...groups].map(([key, members]) => {
    if (members.length === 1) return leafOf(members[0]!, members[0]![0].slice(prefix.length), write(members[0]!));
    const path = key.slice(1);
    const children = nodesOf(members, `${path}.`, depth + 1, write);
    const group = children.length === 1 ? children[0]! : { id: `group ${path}`, path, text: null, children };
    return { ...group, label: group.path.slice(prefix.length) };
  });
}

/** Nodes are in the order of their first fields. */
export const buildTree = (fields: readonly Field[], raw = ''): TreeNode[] => nodesOf(fields, '', 0, asWrittenIn(raw));

/** What copying a node gives: its value, or a `name=value` line for each field of a group. */
export function textToCopy({ text, children }: TreeNode): string {
  const lineOf = (child: TreeNode): string => (child.text === null ? textToCopy(child) : `${child.path}=${child.text}`);
  return text ?? children.map(lineOf).join('\n');
}

/** The nodes whose name or value contains `search`, with their ancestors. */
function pruned(nodes: readonly TreeNode[], search: string): TreeNode[] {
  return nodes.flatMap((node) => {
    const children = pruned(node.children, search);
    const matches = includesIgnoringCase(node.path, search) || includesIgnoringCase(node.text ?? '', search);
    return matches || children.length > 0 ? [{ ...node, children }] : [];
  });
}

/** The rows to draw. A search opens every node that holds a match. */
export function listRows(nodes: readonly TreeNode[], closed: ReadonlySet<string>, search: string): TreeRow[] {
  const rows: TreeRow[] = [];
  function add(node: TreeNode, depth: number): void {
    const isOpen = node.children.length > 0 && (search !== '' || !closed.has(node.id));
    rows.push({ node, depth, isOpen });
    if (isOpen) for (const child of node.children) add(child, depth + 1);
  }
  for (const node of search === '' ? nodes : pruned(nodes, search)) add(node, 0);
  return rows;
}
