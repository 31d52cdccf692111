/** What rsyslog takes by default, over any transport. It cuts the rest off, even inside structured data. */
export const COMMON_MESSAGE_BYTES = 8096;
