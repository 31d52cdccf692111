import { KerfError } from '../../../../shared/errors.ts';

const MIXED_CASE_NAMES: Record<string, string> = { SHIFT_JIS: 'Shift_JIS', BIG5: 'Big5', MACINTOSH: 'Macintosh' };

function standardName(label: string): string | null {
  try {
    const name = new TextDecoder(label).encoding.toUpperCase();
    return MIXED_CASE_NAMES[name] ?? name.replace('WINDOWS', 'Windows');
  } catch {
    return null;
  }
}

/**
 * Kerf's name for an encoding that the user has named. `wide` is the detected UTF-16 or UTF-32, which gives the byte
 * order.
 */
export async function encodingNamed(label: string, wide: string | null): Promise<string> {
  const [, bits, order] = /^utf[-_]?(16|32)[-_]?(le|be)?$/i.exec(label) ?? [];
  if (bits) return `UTF-${bits}${order?.toUpperCase() ?? (wide?.endsWith('BE') ? 'BE' : 'LE')}`;
  const name = standardName(label) ?? standardName(label.replace(/[-_ ]/g, ''));
  if (name) return name;
  const isBytesAsText = /^(base64|hex|binary)$/i.test(label);
  if (!isBytesAsText && (await import('iconv-lite')).default.encodingExists(label)) return label.toUpperCase();
  throw new KerfError(
    'usage',
    `There is no encoding named "${label}". Name one such as utf-8, utf-16le, windows-1252, cp850, shift_jis or gb18030.`,
  );
}
