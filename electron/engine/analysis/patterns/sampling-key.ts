/** A pseudo-random number in `(0, 1)` that depends only on an entry's position, so that sampling is repeatable. */
export function samplingKey(part: number, offset: number): number {
  let mix = Math.imul((offset | 0) ^ Math.imul(part + 1, 0x9e3779b1), 0x85ebca6b) + ((offset / 2 ** 32) | 0);
  mix = Math.imul(mix ^ (mix >>> 15), 0xc2b2ae35);
  mix = Math.imul(mix ^ (mix >>> 13), 0x27d4eb2f);
  return (((mix ^ (mix >>> 16)) >>> 0) + 0.5) / 2 ** 32;
}
