// The database drivers ask for these packages inside a `try` or a getter, for features that Kerf does not offer. They stay
// out of the bundle even if something else has installed them.
export const OPTIONAL_PEERS =
  /^(pg-native|kerberos|snappy|socks|aws4|gcp-metadata|mongodb-client-encryption|@mongodb-js\/zstd|@aws-sdk\/credential-providers|@node-rs\/xxhash)$/;
const DRIVERS = /[\\/]node_modules[\\/](pg|mongodb|@redis)[\\/]/;

export const optionalPeers = {
  name: 'optional-peers',
  resolveId: {
    filter: { id: OPTIONAL_PEERS },
    handler: (id, importer) => (DRIVERS.test(importer) ? { id, external: true } : null),
  },
};
