const brief = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4 });
const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

/** Short enough for a narrow panel. */
export function writeFigure(number: number): string {
  const size = Math.abs(number);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return number.toExponential(2);
  return (size >= 1e7 ? compact : size >= 1000 ? whole : brief).format(number);
}

/** Rounds an estimate to two significant digits. */
export const writeRoughly = (number: number): string => writeFigure(Number(number.toPrecision(2)));
