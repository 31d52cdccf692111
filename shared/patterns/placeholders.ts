// The syntax of shapes and patterns. A shape is a message with its values masked, such as `took <#> for ann`. A
// pattern, or log template, matches one or more shapes, such as `took <#> for <*>`.

/** Stands for a value, or a run of them: a number with its unit, an id, an address, a path, a date. */
export const VALUE_PLACEHOLDER = '<#>';
/**
 * Stands for any one word or value (`intranet:8080` is one), for all that a pair of brackets or quotes holds, or for
 * what follows a `=`.
 */
export const WILDCARD = '<*>';

/** These end a word. Any other character that is not blank is part of one. */
export const PUNCTUATION = '=,;:()[]{}"\'<>|#!?&';

/** The name of the field that holds an entry's pattern. */
export const PATTERN_FIELD = 'pattern';

/** Alternating fixed text and placeholders. The first and last are fixed text, which may be empty. */
export const piecesOf = (pattern: string): string[] => pattern.split(/(<[#*]>)/);

export const hasPlaceholder = (pattern: string): boolean => piecesOf(pattern).length > 1;

/** The words that occur verbatim in every message of the pattern. Whitespace is left out, since shapes normalise it. */
export const fixedWordsOf = (pattern: string): string[] => pattern.split(/<[#*]>|[ …]/).filter(Boolean);
