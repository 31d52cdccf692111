/** Matches at exactly the index `at`. `expression` must have the sticky flag. */
export function matchAt(expression: RegExp, text: string, at: number): RegExpExecArray | null {
  expression.lastIndex = at;
  return expression.exec(text);
}
