let serial = 0;

/**
 * Runs generated code, which sees `bindings` by name, and returns its result. V8 inlines a closure's constants into its
 * machine code, but only for a function with a single instance. The serial number keeps identical code from sharing one
 * function.
 */
export function runGenerated<Result>(bindings: Record<string, unknown>, code: string): Result {
  const constants = `const { ${Object.keys(bindings).join(', ')} } = bindings;`;
  return new Function('bindings', `'use strict'; /* ${serial++} */ ${constants} ${code}`)(bindings) as Result;
}
