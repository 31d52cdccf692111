import { ContentChangedError } from '../../io/bytes/content-check.ts';

/** Whether a scan has failed for good. One that met other content starts again after the next look at the files. */
export const isLasting = (error: unknown): boolean => Boolean(error) && !(error instanceof ContentChangedError);
