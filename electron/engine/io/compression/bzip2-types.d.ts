declare module 'unbzip2-stream/lib/bzip2.js' {
  /** Given null, it goes on to the next whole byte. */
  type ReadBits = (count: number | null) => number;

  const bzip2: {
    /** Returns the block size, in units of 100 kB. */
    header(readBits: ReadBits): number;
    /** Decodes a block. Returns the stream's checksum so far, or null at its end. */
    decompress(
      readBits: ReadBits,
      write: (byte: number) => void,
      table: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
