// Builders of schemas that the compiler holds to an existing type, and the message for a value that fails one.
import * as z from 'zod/mini';

export type Schema<T> = z.ZodMiniType<T>;

/** Optional keys are required here too: a schema drops the keys that it does not list. */
type Shape<T> = { [Key in keyof Required<T>]: Schema<T[Key]> };

/** `T` comes from where the result is used, so a missing, surplus or mistyped key does not compile. */
export const object = <T>(shape: NoInfer<Shape<T>>): Schema<T> => z.object(shape) as unknown as Schema<T>;

/** A union whose members are told apart by `kind`, with the other keys of each. */
export function byKind<T extends { kind: string }>(
  shapes: NoInfer<{ [Kind in T['kind']]: Shape<Omit<Extract<T, { kind: Kind }>, 'kind'>> }>,
): Schema<T> {
  const [first, ...others] = Object.entries<object>(shapes).map(([kind, shape]) =>
    z.object({ ...shape, kind: z.literal(kind) }),
  );
  const union = z.discriminatedUnion('kind', [first!, ...others], `one of ${Object.keys(shapes).join(', ')}`);
  return union as unknown as Schema<T>;
}

/** Null counts as left out, since many JSON writers give it for an absent value. */
export const optional = <T>(schema: Schema<T>): Schema<T | undefined> =>
  z.optional(
    z.pipe(
      z.nullable(schema),
      z.transform((value) => value ?? undefined),
    ),
  );

/** Leaving it out counts as null. */
export const nullable = <T>(schema: Schema<T>): Schema<T | null> => z.prefault(z.nullable(schema), null);

const TYPE_NAMES: Record<string, string> = { int: 'an integer', array: 'an array', object: 'an object' };

/** What a value should have been, to follow "must be". */
export function describeExpected(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`;
    case 'invalid_value':
      return `one of ${issue.values.join(', ')}`;
    case 'too_small':
      return `at least ${issue.minimum}`;
    case 'too_big':
      return `at most ${issue.maximum}`;
    default:
      // Unions and refinements are given their own wording.
      return issue.message;
  }
}
