// The messages of OTLP's logs service, with the fields that Kerf uses. Decoded, they have the keys of OTLP's JSON.
import protobuf from 'protobufjs';

export const OTLP_LOGS_PATH = '/v1/logs';
export const PROTOBUF_TYPE = 'application/x-protobuf';

// Proto2 has the same encoding, and keeps a value that is zero or empty apart from one that is absent.
const { root } = protobuf.parse(`
  syntax = "proto2";
  message Request { repeated ResourceLogs resourceLogs = 1; }
  message ResourceLogs { optional Resource resource = 1; repeated ScopeLogs scopeLogs = 2; }
  message Resource { repeated KeyValue attributes = 1; }
  message ScopeLogs { optional Scope scope = 1; repeated LogRecord logRecords = 2; }
  message Scope { optional string name = 1; optional string version = 2; repeated KeyValue attributes = 3; }
  message LogRecord {
    optional fixed64 timeUnixNano = 1;
    optional int32 severityNumber = 2;
    optional string severityText = 3;
    optional AnyValue body = 5;
    repeated KeyValue attributes = 6;
    optional bytes traceId = 9;
    optional bytes spanId = 10;
    optional fixed64 observedTimeUnixNano = 11;
    optional string eventName = 12;
  }
  message KeyValue { optional string key = 1; optional AnyValue value = 2; }
  message AnyValue {
    optional string stringValue = 1;
    optional bool boolValue = 2;
    optional int64 intValue = 3;
    optional double doubleValue = 4;
    optional ArrayValue arrayValue = 5;
    optional KeyValueList kvlistValue = 6;
    optional bytes bytesValue = 7;
  }
  message ArrayValue { repeated AnyValue values = 1; }
  message KeyValueList { repeated KeyValue values = 1; }
  message Response { optional PartialSuccess partialSuccess = 1; }
  message PartialSuccess { optional int64 rejectedLogRecords = 1; optional string errorMessage = 2; }
  message Status { optional string message = 2; }
`);

export const OtlpRequest = root.lookupType('Request');
export const OtlpResponse = root.lookupType('Response');
/** The body of a reply whose HTTP status is an error. */
export const OtlpStatus = root.lookupType('Status');
