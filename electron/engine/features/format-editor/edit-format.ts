// Editing a format in the window: drafting the initial text, and saving the file.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { FormatDraft, FormatSummary } from '../../../../shared/api/format-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import type { Format, Sample } from '../../../../shared/format/definition/format.ts';
import { narrowFormat } from '../../../../shared/format/user/narrow-format.ts';
import { readFormatFile } from '../../../../shared/format/user/read-format-file.ts';
import { sampleOf, withSample, writeFormatFile } from '../../../../shared/format/user/write-format-file.ts';
import { withoutAnsi } from '../../../../shared/text/ansi.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';
import { knownFormats, loadFormats } from '../../core/formats/known-formats.ts';
import { sampleLines } from '../../core/source/sample-lines.ts';
import type { Source } from '../../core/source/source.ts';
import { writeAtomically } from '../../io/system/write-atomically.ts';
import { formatsFolder, readFormatText } from '../../core/formats/format-files.ts';
import { tryFormat } from './preview-format.ts';

const fileFor = (name: string): string => join(formatsFolder(), `${name}.yaml`);
const named = (name: string): Format | undefined => knownFormats().find((format) => format.name === name);
const isTaken = (name: string): boolean => named(name) !== undefined || existsSync(fileFor(name));

function freeName(source: Source): string {
  const stem = /[a-z][\w-]{0,40}/.exec(basename(source.name).toLowerCase())?.[0] ?? 'log';
  let name = isTaken(stem) ? `my-${stem}` : stem;
  for (let number = 2; isTaken(name); number++) name = `my-${stem}-${number}`;
  return name;
}

export async function draftFormat(source: Source): Promise<FormatDraft> {
  await loadFormats();
  const { format } = source.spec.settings;
  const { file } = format;
  if (file !== undefined && existsSync(file)) return { text: readFormatText(file), file };
  const { codec } = source.parser;
  const narrow =
    format.syntax === 'pattern' ? narrowFormat(format, sampleLines(source.spec.extent, codec), codec) : format;
  return { text: writeFormatFile(narrow, freeName(source)), file: null };
}

/** Of the sampled entries with the most fields, the shortest. */
function sampleFrom(source: Source, format: Format): Sample | null {
  const { parser, lines } = tryFormat(source, format, {});
  const headLines = format.syntax === 'pattern' && format.secondLine ? 2 : 1;
  const texts = lines.flatMap(({ shown, entry }) => {
    if (!entry || shown.kind !== 'entry') return [];
    const whole = withoutAnsi(parser.decodedText(entry) ?? parser.rawText(entry));
    const text =
      format.syntax === 'json' && !whole.startsWith('{"') ? whole : whole.split(/\r?\n/, headLines).join('\n');
    return [{ text, fields: shown.entry!.fields.length }];
  });
  texts.sort((one, other) => other.fields - one.fields || one.text.length - other.text.length);
  for (const { text } of texts) {
    const sample = sampleOf(format, text, UTF8);
    if (sample) return sample;
  }
  return null;
}

/** Overwrites no file but the one that the draft came from, and that only while the name stays. */
export async function saveFormat(source: Source, draft: FormatDraft): Promise<FormatSummary> {
  const { format, errors } = readFormatFile(draft.text, 'draft', UTF8);
  const [firstError] = errors;
  if (firstError || !format) throw new KerfError('usage', `Line ${firstError?.line}: ${firstError?.message}`);
  await loadFormats();
  const { name, title } = format;
  const ownFile = named(name)?.file;
  const isUpdate = ownFile !== undefined && ownFile === draft.file;
  if (!isUpdate && isTaken(name)) {
    throw new KerfError('usage', `There is already a format named "${name}". Give this one another name.`);
  }
  const sample = sampleFrom(source, format);
  if (!sample && format.samples.length === 0) {
    throw new KerfError(
      'usage',
      'The format reads no sampled line of this log. Change the pattern or the time format.',
    );
  }
  const file = isUpdate ? ownFile : fileFor(name);
  writeAtomically(file, sample && format.samples.length === 0 ? withSample(draft.text, sample) : draft.text);
  await loadFormats();
  return { name, title, file };
}
