/** One connection to a receiver. Once it has failed, or has been confirmed, it cannot be used again. */
export interface Connection {
  /** Resolves when the connection can take more. */
  write(messages: readonly Buffer[]): Promise<void>;
  /** Ends the connection, and resolves only if the receiver has taken all that was written, as far as a sender can tell. */
  confirm(): Promise<void>;
  destroy(): void;
}
