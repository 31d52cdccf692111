import { defineConfig } from 'vite';

export default defineConfig({
  root: import.meta.dirname,
  base: './',
  logLevel: 'warn',
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    // The first browsers with light-dark(), on which the themes rest.
    target: ['chrome123', 'firefox120', 'safari17.5'],
    // One script and one style sheet: the first rows need all of it, and each further file would be a round trip.
    chunkSizeWarningLimit: 1000,
    rolldownOptions: { checks: { moduleLevelDirective: false }, output: { codeSplitting: false } },
  },
});
