import { ContentChangedError } from '../../io/bytes/content-check.ts';

/** Whether a scan has failed permanently. One that found changed content restarts after the next refresh. */
export const isPermanent = (error: unknown): boolean => Boolean(error) && !(error instanceof ContentChangedError);
