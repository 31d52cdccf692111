/** Removes the floating-point error that multiplying a decimal fraction leaves, as in 0.1 * 3. */
export const withoutFloatError = (number: number): number => Number(number.toPrecision(15));
