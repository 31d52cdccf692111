import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Node parses these certificates as it starts, which can double the cost of a short process. No test needs them.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    // No test may reach the machine's own containers or cluster.
    env: { TZ: 'UTC', KERF_DOCKER_COMMAND: 'false', KERF_KUBECTL_COMMAND: 'false' },
    testTimeout: process.env.KERF_SOAK ? 400_000 : 120_000,
    hookTimeout: 60_000,
    // More workers than cores, since the tests of following and forwarding mostly wait.
    maxWorkers: availableParallelism() + 2,
    projects: [
      // shared/ is pure code, so its tests can use the same processes and import it once.
      { extends: true, test: { name: 'shared', include: ['test/shared/**/*.test.js'], isolate: false } },
      {
        extends: true,
        test: { name: 'isolated', include: ['test/**/*.test.js'], exclude: ['test/{install,shared}/**'] },
      },
    ],
  },
});
