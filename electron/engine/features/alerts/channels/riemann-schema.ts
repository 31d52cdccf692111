// Riemann's messages, with the fields that Kerf uses.
import protobuf from 'protobufjs';

const { root } = protobuf.parse(`
  syntax = "proto2";
  message Msg { optional bool ok = 2; optional string error = 3; repeated Event events = 6; }
  message Event {
    optional int64 time = 1;
    optional string state = 2;
    optional string service = 3;
    optional string host = 4;
    optional string description = 5;
    repeated string tags = 7;
    optional float ttl = 8;
    repeated Attribute attributes = 9;
    optional int64 timeMicros = 10;
    optional sint64 metricSint64 = 13;
    optional double metricD = 14;
  }
  message Attribute { required string key = 1; optional string value = 2; }
`);

export const RiemannMessage = root.lookupType('Msg');
