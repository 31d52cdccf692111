import { KerfError } from '../../shared/errors.ts';

/** A failure with the HTTP status to report it by. */
export class HttpError extends KerfError {
  readonly status: number;

  constructor(status: number, message: string) {
    super('failure', message);
    this.status = status;
  }
}
