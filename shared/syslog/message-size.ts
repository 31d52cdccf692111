import { readSize } from './read-size.ts';

/** What rsyslog takes by default, over any transport. It cuts the rest off, even inside structured data. */
export const COMMON_MESSAGE_BYTES = 8096;
/** Leaves space for text beside the longest header. */
export const MIN_LIMIT_BYTES = 1024;
const MAX_LIMIT_BYTES = 1024 ** 3;

export const readMessageLimit = (text: string | undefined): number | undefined =>
  readSize(text, MIN_LIMIT_BYTES, MAX_LIMIT_BYTES);

/** `setting` is how the user gives a limit. */
export const oversizedWarning = (setting: string): string =>
  `A message of over ${COMMON_MESSAGE_BYTES} bytes was sent whole, but rsyslog by default cuts it there, even inside its fields. Give the receiver's limit with ${setting}, and Kerf shortens the fields first.`;
