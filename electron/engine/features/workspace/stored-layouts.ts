import * as z from 'zod/mini';
import { isSameKind } from '../../../../shared/api/column-layout.ts';
import type { ColumnLayout } from '../../../../shared/api/workspace-model.ts';
import { StoredFile } from '../../io/system/stored-file.ts';

const MAX_LAYOUTS = 100;

export const COLUMNS = z.array(
  z.object({
    id: z.string(),
    visible: z.optional(z.boolean()),
    width: z.optional(z.number()),
    pinned: z.optional(z.boolean()),
    order: z.optional(z.number()),
  }),
);

const LAYOUT = z.object({ format: z.string(), fields: z.array(z.string()), columns: COLUMNS });

const file = new StoredFile<{ layouts: ColumnLayout[] }>(
  'layouts.json',
  1,
  z.object({ layouts: z.prefault(z.array(LAYOUT), []) }),
);

export const readLayouts = (): ColumnLayout[] => file.read().layouts;

export function storeLayout(layout: ColumnLayout): ColumnLayout[] {
  return file.tryChange(({ layouts }) => {
    const others = layouts.filter((other) => !isSameKind(other, layout));
    return { layouts: layout.columns.length > 0 ? [layout, ...others].slice(0, MAX_LAYOUTS) : others };
  }).layouts;
}
