/** A decoder yields this, in place of data, when a checksum has matched all that it has given so far. */
export const VERIFIED = Buffer.alloc(0);

/** One level of a nested file, such as the tar in a .tar.gz or a member of that tar, and how much of it is reliable. */
export class Layer {
  readonly parent: Layer | null;
  readonly depth: number;
  /** Whether its decoder has met corrupt data. */
  isCorrupt = false;

  /** Where it starts in its parent, if it is stored there as it is, with no checksum of its own. */
  readonly #offset: number | undefined;
  #size = 0;
  #verifiedBytes = 0;

  constructor(parent: Layer | null, offset?: number) {
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.#offset = offset;
  }

  /** Must be given each of the layer's chunks, in order. */
  count(chunk: Buffer): void {
    this.#size += chunk.length;
    if (chunk === VERIFIED) this.#verifiedBytes = this.#size;
  }

  /** Infinity until corruption is found, here or in a layer around it; then the bytes that checksums have verified. */
  get reliableBytes(): number {
    const { parent } = this;
    if (!parent) return Infinity;
    if (this.#offset !== undefined) return Math.max(0, parent.reliableBytes - this.#offset);
    return this.isCorrupt || parent.reliableBytes < parent.#size ? this.#verifiedBytes : Infinity;
  }
}
