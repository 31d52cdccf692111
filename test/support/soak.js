/** Set by .ci/run, and by `npm run test:soak`, which runs every test file that imports this module. */
export const IS_SOAK = process.env.KERF_SOAK === '1';

/** How many cases a randomised test tries: `full` in a soak run, and otherwise the first `quick` of them. */
export const runs = (full, quick = Math.ceil(full / 5)) => (IS_SOAK ? full : quick);

/** For a costly test of every item of a long list: all of them in a soak run, and otherwise every fourth. */
export const sampled = (items) => (IS_SOAK ? items : items.filter((_, index) => index % 4 === 0));
