/** An address as it may be shown even if it cannot be parsed: without its login and parameters. */
export const withoutSecrets = (address: string): string =>
  address.replace(/^([^/]*\/\/)?.*@/s, '$1…@').replace(/\?.*/s, '?…');
