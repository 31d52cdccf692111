/**
 * The sizes from which the fast paths save time. They never change a result. Each thread reads its own copy at every
 * use, so a test can lower them and send a small log down every path.
 */
export const thresholds = {
  /** Compiling a program for the addon costs more than parsing fewer lines than this. */
  minProgramLines: 200,
  /** The end of a file is never mapped: a writer may be busy there, and small files gain nothing from a mapping. */
  unmappedTailBytes: 1024 * 1024,
  /** A shorter read would fault in more pages than it needs. */
  minMappedReadBytes: 16 * 1024,
  /** Skipping to a literal's next hit costs as much as splitting and searching this many bytes. */
  minSkipBytes: 48 * 1024,
  /** A read-ahead thread searches this much of a file at a time. */
  readAheadChunkBytes: 8 * 1024 * 1024,
  /** Less text than this is decoded and indexed about as fast as it is checked against a cache. */
  minCachedSourceBytes: 32 * 1024 * 1024,
  /** A smaller compressed file is spooled, and so decoded only once. */
  minInPlaceBytes: 2 * 1024 * 1024,
  /** Checkpoints are at least this much text apart. */
  minSpanBytes: 1024 * 1024,
  /** More text than this between two checkpoints is spooled, since a read would wait too long for it. */
  maxSpanBytes: 33 * 1024 * 1024,
  /** A larger file of one frame or block has snapshots of its decoder for checkpoints. They are slower than a spool. */
  maxSpooledFileBytes: 128 * 1024 * 1024,
  /** A snapshot of a decoder with a larger window would save too little. */
  maxSnapshotBytes: 20 * 1024 * 1024,
  /** How much decoded text each thread keeps. */
  spanCacheBytes: 24 * 1024 * 1024,
  /** A host searches this much at a time: enough for the command's cost not to count, and little to wait behind. */
  remoteSegmentBytes: 64 * 1024 * 1024,
};
