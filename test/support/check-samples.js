import { checkSample } from '../../shared/format/user/check-samples.ts';

/** The mismatches of all of a format's samples. */
export const checkSamples = (format, codec) =>
  format.samples.flatMap((sample, index) =>
    checkSample(format, sample, codec).map((mismatch) => `Sample ${index + 1} of ${format.name}: ${mismatch}`),
  );
