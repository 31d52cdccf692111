// Questions about a query's syntax tree, as DuckDB's `json_serialize_sql` gives it.
import { quoteName } from '../../../../../shared/api/sql-model.ts';
import type { QueryNeeds } from '../database/protocol.ts';
import { POSITION_COLUMN, foldName } from '../table/columns.ts';

/** The keys that are read here. Empty ones are left out. */
export interface TreeNode {
  type?: string;
  class?: string;
  alias?: string;
  /** In bytes of UTF-8. */
  query_location?: number;
  column_names?: string[];
  using_columns?: string[];
  column_name_alias?: string[];
  table_name?: string;
  ref_type?: string;
  function?: { function_name?: string };
  cte_map?: { map?: { key: string }[] };
  select_list?: TreeNode[];
  from_table?: TreeNode;
  modifiers?: TreeNode[];
  group_expressions?: unknown;
  aggregate_handling?: string;
  columns?: boolean;
  expr?: unknown;
  statements?: { node: TreeNode }[];
}

/** Any other table function may look at the catalogue, or run SQL of its own. */
const PLAIN_TABLE_FUNCTIONS = ['unnest', 'range', 'generate_series', 'json_each', 'json_tree'];

function nodesOf(value: unknown): TreeNode[] {
  if (typeof value !== 'object' || value === null) return [];
  return [value, ...Object.values(value).flatMap(nodesOf)];
}

const isLog = ({ type, table_name = '' }: TreeNode): boolean => type === 'BASE_TABLE' && foldName(table_name) === 'log';

/** The nodes that depend on columns without naming them. */
function wholeRowNodes(nodes: TreeNode[]): TreeNode[] {
  const ownTables = nodes.flatMap(({ cte_map }) => cte_map?.map ?? []).map(({ key }) => foldName(key));
  const logNames = nodes.filter(isLog).map(({ alias = 'log' }) => foldName(alias));
  return nodes.filter((node) => {
    if (node.class === 'COLUMN_REF') return logNames.includes(foldName(node.column_names!.at(-1)!));
    if (node.type === 'TABLE_FUNCTION') return !PLAIN_TABLE_FUNCTIONS.includes(node.function?.function_name ?? '');
    if (isLog(node)) return node.column_name_alias !== undefined;
    if (node.type === 'BASE_TABLE') return !ownTables.includes(foldName(node.table_name!));
    return node.ref_type === 'NATURAL' || ['STAR', 'POSITIONAL_REFERENCE', 'PIVOT', 'SHOW_REF'].includes(node.type!);
  });
}

/** A statement that has no tree, such as most with PIVOT, may need anything. */
export function needsOf(tree: TreeNode): QueryNeeds {
  const nodes = nodesOf(tree);
  const names = nodes.flatMap(({ column_names = [], using_columns = [] }) => [...column_names, ...using_columns]);
  return { names: [...new Set(names)], usesAllColumns: !tree.statements || wholeRowNodes(nodes).length > 0 };
}

/** Whether one more column in the table and in the result changes nothing else. Aggregates fail to bind with it. */
function takesOneMoreColumn(query: TreeNode): boolean {
  const { select_list: selected = [], from_table: table, modifiers = [] } = query;
  if (query.type !== 'SELECT_NODE' || !table || !isLog(table) || query.group_expressions) return false;
  if (query.aggregate_handling !== 'STANDARD_HANDLING' || query.cte_map?.map) return false;
  if (modifiers.some(({ type }) => type === 'DISTINCT_MODIFIER')) return false;
  const stars = wholeRowNodes(nodesOf(query));
  if (stars.length === 0) return true;
  const star = stars[0]!;
  if (stars.length > 1 || !selected.includes(star) || star.class !== 'STAR' || star.columns || star.expr) return false;
  // The new column would change what `ORDER BY 12` means for those after the star.
  const orders = nodesOf(modifiers.filter(({ type }) => type === 'ORDER_MODIFIER'));
  return star === selected.at(-1) || !orders.some((node) => node.class === 'CONSTANT');
}

/** The query with each row's `POSITION_COLUMN` in its result; null unless each row is surely one entry. */
export function withPositions(sql: string, tree: TreeNode): string | null {
  const query = tree.statements?.[0]?.node;
  if (!query || !takesOneMoreColumn(query)) return null;
  if (query.select_list!.some((node) => node.class === 'STAR')) return sql;
  const head = Buffer.from(sql).toString('utf8', 0, query.from_table!.query_location);
  const from = /\bfrom\s+$/i.exec(head);
  return from && `${sql.slice(0, from.index)}, ${quoteName(POSITION_COLUMN.name)} ${sql.slice(from.index)}`;
}
