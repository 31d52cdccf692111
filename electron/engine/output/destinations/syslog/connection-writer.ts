import type { MessageBatch } from '../base/message-batch.ts';
import type { Connection } from './connection.ts';

/** A connection copies the messages of one write, so this bounds its memory. */
const MAX_MESSAGES_PER_WRITE = 512;

/** Writes batches for a protocol whose only acknowledgement is a clean close, so each batch has its own connection. */
export class ConnectionWriter {
  readonly #connect: (isKnownGood: boolean) => Connection;
  readonly #piecesOf: (message: Buffer) => Buffer[];
  #connection: Connection | null = null;
  /** How many messages of the batch have been written to the connection. */
  #written = 0;
  #lastBatchSucceeded = false;

  /** `connect` is told whether the receiver confirmed the last batch. */
  constructor(connect: (isKnownGood: boolean) => Connection, piecesOf: (message: Buffer) => Buffer[]) {
    this.#connect = connect;
    this.#piecesOf = piecesOf;
  }

  /** Writes the messages that the batch has gained. */
  async write(batch: MessageBatch): Promise<void> {
    await this.#writeRest(batch);
  }

  async confirm(batch: MessageBatch): Promise<void> {
    await (await this.#writeRest(batch)).confirm();
    this.disconnect();
    this.#lastBatchSucceeded = true;
  }

  disconnect(): void {
    this.#connection?.destroy();
    this.#connection = null;
    this.#written = 0;
    this.#lastBatchSucceeded = false;
  }

  async #writeRest(batch: MessageBatch): Promise<Connection> {
    const connection = (this.#connection ??= this.#connect(this.#lastBatchSucceeded));
    while (this.#written < batch.length) {
      const end = Math.min(batch.length, this.#written + MAX_MESSAGES_PER_WRITE);
      await connection.write([...batch.messages(this.#written, end)].flatMap(this.#piecesOf));
      this.#written = end;
    }
    return connection;
  }
}
