// The schema of a format file. See docs/guides/custom-formats.md.
import * as z from 'zod/mini';
import { LEVELS } from '../../entry/level.ts';
import { LEVEL_SCALES } from '../../entry/level-scales.ts';
import { flag, mapOf, oneOf, section, text, texts, version } from '../../yaml/schema-parts.ts';

export const FORMAT_FILE_VERSION = 1;

// prettier-ignore
const FIELD_TYPES = [
  'integer', 'float', 'boolean', 'duration', 'seconds', 'size', 'string', 'quoted', 'priority', 'structured-data',
  'flat-json', 'audit-pairs',
] as const;

const expected = z.union([z.string(), z.number(), z.boolean(), z.null()], 'must be one value');

export const FORMAT_FILE = section({
  version: version(FORMAT_FILE_VERSION),
  name: text.check(z.regex(/^(?!.*\.ya?ml$)\w[\w.-]{0,63}$/i, 'must be a word of letters, digits, dots and dashes')),
  title: z.optional(text),
  syntax: z.optional(oneOf(['pattern', 'json', 'logfmt', 'ltsv', 'cef'])),
  pattern: z.optional(texts),
  secondLine: z.optional(text),
  keys: z.optional(
    section({
      time: z.optional(texts),
      date: z.optional(text),
      zone: z.optional(text),
      level: z.optional(texts),
      message: z.optional(texts),
    }),
  ),
  rename: z.optional(mapOf(text)),
  template: z.optional(text),
  time: z.optional(section({ format: z.optional(texts), zone: z.optional(text) })),
  level: z.optional(
    section({
      from: z.optional(text),
      scale: z.optional(oneOf(LEVEL_SCALES)),
      names: z.optional(mapOf(oneOf(LEVELS))),
      otherwise: z.optional(oneOf(LEVELS)),
    }),
  ),
  types: z.optional(mapOf(oneOf(FIELD_TYPES))),
  absent: z.optional(text),
  indent: z.optional(text),
  multiline: z.optional(
    section({
      mode: z.optional(oneOf(['start', 'indented', 'while', 'until', 'none'])),
      match: z.optional(text),
      end: z.optional(text),
      inclusive: z.optional(flag),
    }),
  ),
  samples: z.optional(z.array(section({ text, expect: z.optional(mapOf(expected)) }), 'must be a list')),
});

export type FormatFile = z.infer<typeof FORMAT_FILE>;
