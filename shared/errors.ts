/**
 * `usage`: the user typed something that cannot be read (a query, time, zone or option).
 * `failure`: the request was sound but could not be carried out.
 * `cancelled`: the caller withdrew the request.
 */
export type ErrorKind = 'usage' | 'failure' | 'cancelled';

/** An error as it crosses a thread, process or socket. */
export interface ErrorData {
  kind: ErrorKind;
  message: string;
  /** For an error in typed text: where it is, counted from 1. */
  column?: number;
}

/** An error whose message is meant for the user: it names the cause and the way out. */
export class KerfError extends Error {
  readonly kind: ErrorKind;
  readonly column: number | undefined;

  constructor(kind: ErrorKind, message: string, column?: number) {
    super(message);
    this.kind = kind;
    this.column = column;
  }
}

export const cancelledError = (): KerfError => new KerfError('cancelled', 'Cancelled.');

export const isCancelled = (error: unknown): boolean => error instanceof KerfError && error.kind === 'cancelled';

export function toErrorData(error: unknown): ErrorData {
  if (error instanceof KerfError) return { kind: error.kind, message: error.message, column: error.column };
  return { kind: 'failure', message: error instanceof Error ? error.message : String(error) };
}

export const fromErrorData = ({ kind, message, column }: ErrorData): KerfError => new KerfError(kind, message, column);
