import * as z from 'zod/mini';

export const ANCHOR = z.object({
  set: z.string(),
  offset: z.int().check(z.gte(0)),
  time: z.nullable(z.number()),
  modified: z.number(),
  head: z.string().check(z.minLength(4)),
  before: z.string(),
});
