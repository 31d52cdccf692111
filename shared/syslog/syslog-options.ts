/** How messages are delimited on TCP and TLS (RFC 6587): by octet counting, or by line breaks. */
export type Framing = 'counted' | 'lines';

export interface SyslogOptions {
  rfc?: '5424' | '3164';
  framing?: Framing;
  /** The structured data element that holds the fields. */
  sdId?: string;
  // These replace each entry's own values.
  host?: string;
  app?: string;
  facility?: string;
  severity?: string;
}
