import type { Codec } from '../../text/codec.ts';
import { YamlFile, type LineMessage } from '../../yaml/yaml-file.ts';
import { checkSample } from './check-samples.ts';
import type { Format } from '../definition/format.ts';
import { buildFormat } from './build-format.ts';
import { FORMAT_FILE } from './format-schema.ts';

export interface FormatFileContent {
  /** Null when the file is not a valid format. Otherwise any `errors` are samples that do not parse as expected. */
  format: Format | null;
  errors: LineMessage[];
}

const WORDING = {
  subject: 'A format file',
  oneDocument: 'A file holds one format. Give each its own file.',
  quoting: 'Put patterns and time formats in single quotes.',
};

/** Reads the text of a format file, and checks the format against its samples. */
export function readFormatFile(text: string, file: string, codec: Codec): FormatFileContent {
  const yaml = new YamlFile(text, WORDING);
  const { errors } = yaml;
  const content = yaml.read(FORMAT_FILE);
  const format = content && buildFormat(content, file, yaml.report);
  if (!format || errors.length > 0) return { format: null, errors };
  format.samples.forEach((sample, index) => {
    for (const mismatch of checkSample(format, sample, codec)) {
      errors.push({ line: yaml.lineOf(['samples', index]), message: `Sample ${index + 1}: ${mismatch}` });
    }
  });
  return { format, errors };
}
