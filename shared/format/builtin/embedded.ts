// Firmware consoles. Their clocks count from boot, which is no time of day, so they stay a field.
import { MESSAGE, lineFormat, re } from './declare.ts';

const ESP_IDF = lineFormat({
  name: 'esp-idf',
  title: 'ESP-IDF and Arduino ESP32 (milliseconds since boot)',
  pattern: [
    re`^(?<level>[EWIDV]) \((?<uptime_ms>\d+)\) (?:(?<logger>[^\s:]+(?: [^\s:]+)?): ?)?${MESSAGE}`,
    re`^\[ *(?<uptime_ms>\d+)\]\[(?<level>[EWIDV])\]\[(?<caller>[^\]]*)\] ${MESSAGE}`,
  ],
  evidence: {
    clues: ['\nI (', '\nW (', '\nE (', '\nD (', '\nV (', '][I][', '][W][', '][E][', '][D][', '][V]['],
    line: re`^(?:[EWIDV] \(\d+\) |\[ *\d{1,9}\]\[[EWIDV]\]\[)`,
  },
  samples: [
    {
      text: 'W (8125) wifi: beacon timeout',
      expect: { time: null, level: 'warn', uptime_ms: 8125, logger: 'wifi', message: 'beacon timeout' },
    },
    {
      text: '[  8125][E][Wire.cpp:422] begin(): bus is busy',
      expect: { level: 'error', uptime_ms: 8125, caller: 'Wire.cpp:422', message: 'begin(): bus is busy' },
    },
  ],
});

export const EMBEDDED_FORMATS = [ESP_IDF];
