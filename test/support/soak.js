/** Set by `npm run test:soak`, which runs every test file that imports this module. */
export const IS_SOAK = process.env.KERF_SOAK === '1';

/** How many cases a randomised test tries: `full` in a soak run, and otherwise the first `quick` of them. */
export const runs = (full, quick = Math.ceil(full / 5)) => (IS_SOAK ? full : quick);
