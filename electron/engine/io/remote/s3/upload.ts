import { hash } from 'node:crypto';
import { XmlNode } from '@aws-sdk/xml-builder';
import { throwIfCancelled } from '../../../../../shared/cancellation.ts';
import { KerfError, isCancelled, toErrorData } from '../../../../../shared/errors.ts';
import type { HttpReply } from '../../network/http-client.ts';
import type { Bucket, S3Request } from './bucket.ts';
import { S3Error, elementsOf } from './s3-errors.ts';

const FIRST_PART_BYTES = 8 * 1024 * 1024;
/** S3's limit. The size is not known in advance, so parts grow, and reach 520 GB in all. */
const MAX_PARTS = 10_000;
const PARTS_PER_DOUBLING = 2000;
const MAX_PARTS_IN_FLIGHT = 2;

const partBytes = (index: number): number => FIRST_PART_BYTES * 2 ** Math.floor(index / PARTS_PER_DOUBLING);

/** One object on its way to S3. It appears, or replaces the old one, only when `finish` succeeds. */
class Upload {
  readonly #bucket: Bucket;
  readonly #key: string;
  readonly #signal: AbortSignal | undefined;
  /** Each gives its part's ETag. */
  readonly #parts: Promise<string>[] = [];
  /** The buffers of parts that have been sent. */
  readonly #spare: Buffer[] = [];
  #buffer: Buffer = Buffer.allocUnsafe(FIRST_PART_BYTES);
  #filled = 0;
  #id: string | null = null;

  constructor(bucket: Bucket, key: string, signal: AbortSignal | undefined) {
    this.#bucket = bucket;
    this.#key = key;
    this.#signal = signal;
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes; rest.length > 0;) {
      if (this.#filled === this.#buffer.length) await this.#startPart();
      const piece = rest.subarray(0, this.#buffer.length - this.#filled);
      this.#buffer.set(piece, this.#filled);
      this.#filled += piece.length;
      rest = rest.subarray(piece.length);
    }
  }

  async finish(): Promise<void> {
    if (this.#id === null) return void (await this.#put(this.#buffer.subarray(0, this.#filled)));
    await this.#startPart();
    const list = new XmlNode('CompleteMultipartUpload');
    for (const [index, etag] of (await Promise.all(this.#parts)).entries())
      list.addChildNode(new XmlNode('Part', [XmlNode.of('PartNumber', String(index + 1)), XmlNode.of('ETag', etag)]));
    throwIfCancelled(this.#signal);
    // It cannot be cancelled, since the object might then appear all the same.
    const reply = await this.#send({
      method: 'POST',
      query: { uploadId: this.#id },
      body: Buffer.from(list.toString()),
    });
    if (!elementsOf(reply, 'CompleteMultipartUploadResult'))
      throw this.#bucket.failure(this.#key, 'the server did not confirm the upload. Save it again');
  }

  /** S3 keeps and bills the parts of an unfinished upload. Returns the error to report. */
  async abandon(error: unknown): Promise<unknown> {
    if (this.#id === null) return error;
    // A part that is still on its way could be stored after the others have been removed.
    await Promise.allSettled(this.#parts);
    try {
      await this.#send({ method: 'DELETE', query: { uploadId: this.#id } });
      return error;
    } catch (refusal) {
      if (refusal instanceof S3Error && refusal.code === 'NoSuchUpload') return error;
      const cause = isCancelled(error) ? 'The save was cancelled.' : toErrorData(error).message;
      const rest = `Its parts could not be removed, and use space until you abort the multipart upload ${this.#id}.`;
      return new KerfError('failure', `${cause} ${rest}`);
    }
  }

  #send(request: Omit<S3Request, 'key'>): Promise<HttpReply> {
    return this.#bucket.send({ ...request, key: this.#key });
  }

  /** A bucket with Object Lock insists on the checksum. */
  #put(body: Buffer, query?: S3Request['query']): Promise<HttpReply> {
    const headers = { 'content-md5': hash('md5', body, 'base64') };
    return this.#send({ method: 'PUT', query, headers, body, signal: this.#signal });
  }

  /** It cannot be cancelled, since an upload whose id is unknown cannot be removed. */
  async #begin(): Promise<string> {
    throwIfCancelled(this.#signal);
    const reply = await this.#send({ method: 'POST', query: { uploads: '' }, body: new Uint8Array() });
    const id = elementsOf(reply, 'InitiateMultipartUploadResult')?.UploadId;
    if (typeof id === 'string') return id;
    throw this.#bucket.failure(this.#key, 'the server did not start an upload. Check that the endpoint is S3');
  }

  async #startPart(): Promise<void> {
    const index = this.#parts.length;
    if (index === MAX_PARTS) throw this.#bucket.failure(this.#key, 'it is over 520 GB. Save shorter ranges');
    const uploadId = (this.#id ??= await this.#begin());
    await this.#parts[index - MAX_PARTS_IN_FLIGHT];
    const buffer = this.#buffer;
    const query = { partNumber: String(index + 1), uploadId };
    const part = this.#put(buffer.subarray(0, this.#filled), query).then(({ headers }) => {
      this.#spare.push(buffer);
      return headers.etag ?? '';
    });
    // Its failure is thrown when it is awaited; until then it must not count as unhandled.
    part.catch(() => {});
    this.#parts.push(part);
    const spare = this.#spare.pop();
    this.#buffer = spare?.length === partBytes(index + 1) ? spare : Buffer.allocUnsafe(partBytes(index + 1));
    this.#filled = 0;
  }
}

/** Stores what `write` gives its sink as an object, whole or not at all. At most three parts are in memory. */
export async function uploadObject<T>(
  bucket: Bucket,
  key: string,
  write: (sink: (bytes: Uint8Array) => Promise<void>) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const upload = new Upload(bucket, key, signal);
  try {
    const result = await write((bytes) => upload.write(bytes));
    await upload.finish();
    return result;
  } catch (error) {
    throw await upload.abandon(error);
  }
}
