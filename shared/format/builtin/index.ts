import { OTLP_STORE_FORMAT } from './otlp-store.ts';
import { STORE_FORMAT } from './syslog-store.ts';
import type { Format } from '../definition/format.ts';
import { AWS_FORMATS } from './aws.ts';
import { CLUSTER_FORMATS } from './clusters.ts';
import { DATABASE_FORMATS } from './databases.ts';
import { DOTNET_FORMATS } from './dotnet.ts';
import { EMBEDDED_FORMATS } from './embedded.ts';
import { ISO_LINES, JSON_LINES, JSON_STRINGS, LOGFMT, PLAIN_TEXT } from './general.ts';
import { GO_AND_RUST_FORMATS } from './go-and-rust.ts';
import { JAVA_FORMATS } from './java.ts';
import { JSON_LIBRARY_FORMATS } from './json-libraries.ts';
import { JSON_PLATFORM_FORMATS } from './json-platforms.ts';
import { LABELLED_FORMATS } from './labelled.ts';
import { PHP_FORMATS } from './php.ts';
import { PROXY_FORMATS } from './proxies.ts';
import { PYTHON_FORMATS } from './python.ts';
import { RUBY_FORMATS } from './ruby.ts';
import { JAVA_LOGGING, STRUCTURED_FORMATS } from './structured.ts';
import { SYSLOG_3164, SYSLOG_5424, SYSLOG_FORMATS } from './syslog.ts';
import { SYSTEM_FORMATS } from './system.ts';
import { TEXT_RECORD_FORMATS } from './text-records.ts';
import { ACCESS_LOG, WEB_FORMATS } from './web.ts';

/** Among formats that read a source equally well the earlier wins, so the more specific come first. */
export const BUILT_IN_FORMATS: readonly Format[] = [
  ...TEXT_RECORD_FORMATS,
  ...STRUCTURED_FORMATS,
  STORE_FORMAT,
  OTLP_STORE_FORMAT,
  ...JSON_PLATFORM_FORMATS,
  ...JSON_LIBRARY_FORMATS,
  ...LABELLED_FORMATS,
  ...AWS_FORMATS,
  ...WEB_FORMATS,
  ...PROXY_FORMATS,
  ...SYSTEM_FORMATS,
  ...EMBEDDED_FORMATS,
  ...DATABASE_FORMATS,
  ...CLUSTER_FORMATS,
  JAVA_LOGGING,
  ...JAVA_FORMATS,
  ...PYTHON_FORMATS,
  ...RUBY_FORMATS,
  ...DOTNET_FORMATS,
  ...PHP_FORMATS,
  ...GO_AND_RUST_FORMATS,
  ...SYSLOG_FORMATS,
  ACCESS_LOG,
  SYSLOG_5424,
  SYSLOG_3164,
  JSON_LINES,
  JSON_STRINGS,
  LOGFMT,
  ISO_LINES,
  PLAIN_TEXT,
];
