import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** Machado, Oliveira and Fernandes (2009) at full severity, for linear RGB. */
const VISION = {
  typical: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
};
const TO_CONES = [
  [0.412221, 0.536333, 0.051446],
  [0.211903, 0.6807, 0.107397],
  [0.088302, 0.281719, 0.629979],
];
const TO_OKLAB = [
  [0.210454, 0.793618, -0.004072],
  [1.977998, -2.428592, 0.450594],
  [0.025904, 0.782772, -0.808676],
];
/** In Oklab, where about 0.02 is just noticeable. */
const MIN_DISTANCE = 0.07;

const css = readFileSync(new URL('../../../renderer/ui/styles/theme.css', import.meta.url), 'utf8');
const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, factor, at) => sum + factor * vector[at], 0));
const toLinear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

function coloursOf(name, theme) {
  const pairs = css.matchAll(new RegExp(`--${name}: light-dark\\(#(?<light>\\w+), #(?<dark>\\w+)\\)`, 'g'));
  return [...pairs].map(({ groups }) => [...Buffer.from(groups[theme], 'hex')].map((byte) => toLinear(byte / 255)));
}

function seenWith(matrix, colour) {
  const seen = times(matrix, colour).map((value) => Math.max(0, Math.min(value, 1)));
  return times(TO_OKLAB, times(TO_CONES, seen).map(Math.cbrt));
}

test.each(['light', 'dark'])('source colours stay apart for every kind of colour vision in the %s theme', (theme) => {
  const colours = coloursOf('source', theme);
  expect(colours).toHaveLength(8);
  for (const [vision, matrix] of Object.entries(VISION)) {
    const seen = colours.map((colour) => seenWith(matrix, colour));
    const distances = seen.flatMap((one, index) =>
      seen.slice(0, index).map((other) => Math.hypot(...one.map((value, at) => value - other[at]))),
    );
    expect(Math.min(...distances), vision).toBeGreaterThan(MIN_DISTANCE);
  }
});

test.each(['light', 'dark'])(
  'source colours are legible on plain, selected and error rows in the %s theme',
  (theme) => {
    const luminance = (colour) => times([[0.2126, 0.7152, 0.0722]], colour)[0] + 0.05;
    for (const background of ['surface', 'selected', 'red-wash'].flatMap((name) => coloursOf(name, theme))) {
      for (const colour of coloursOf('source', theme)) {
        const ratio = luminance(colour) / luminance(background);
        expect(Math.max(ratio, 1 / ratio)).toBeGreaterThan(4.5);
      }
    }
  },
);
