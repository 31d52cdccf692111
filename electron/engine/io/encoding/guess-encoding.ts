// Statistical detectors expect prose, and always name something. A log is ASCII with a few other words, or with a few
// bytes of rubbish. So an encoding must first turn those words into likely ones; statistics only choose among such.
import { isUtf8 } from 'node:buffer';
import { decoderFor } from './convert-text.ts';
import { codecNamed, isReadInPlace } from '../bytes/codecs.ts';
import { PLAIN_UTF8, type Encoding } from './sniff-text.ts';

const MAX_WORDS = 1000;
const MAX_WORD_BYTES = 200;
/** The share of the words, by length, that must look right. */
const MIN_FIT = 0.75;
const FIT_TOLERANCE = 0.03;

const PUNCTUATION = /[\0-@[-`{-\x7f\xa0‘’‚“”„«»–—…•·°€£¥§©®™№×±]+|^[¿¡]|[²³ºª]$/u;
const CASE_FLIP = /\p{Ll}(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}[A-Z]{2}[a-z]|^[^\0-\x7f]{2}(?<=\p{Lu}{2})\p{Ll}/u;

const partsOf = (word: string): string[] => word.split(PUNCTUATION).filter((part) => /[^\0-\x7f]/.test(part));

/** Accented letters stand among plain ones, or alone as a few short words do. */
const isLatin = (word: string): boolean =>
  partsOf(word).every(
    (part) =>
      /^[àèéåíóúáöµÀÈÉ]$/.test(part) ||
      (/^[\p{Script=Latin}µ]+$/u.test(part) &&
        /[a-z]/i.test(part) &&
        !/[^\0-\x7f]{5}|[ƒÿ]/.test(part) &&
        !CASE_FLIP.test(part)),
  );

function isWrittenIn(script: string): (word: string) => boolean {
  const letters = new RegExp(`^[\\p{Script=${script}}\\p{M}]+$`, 'u');
  return (word) => partsOf(word).every((part) => letters.test(part) && !CASE_FLIP.test(part));
}

const isJapanese = (word: string): boolean => /^[\0-\x7f\u2010-\u30ff\u4e00-\u9fff\uff01-\uff5e]+$/.test(word);
const isChinese = (word: string): boolean => /^[\0-\x7f·à-ü\u2010-\u303f\u4e00-\u9fff\uff01-\uff5e]+$/.test(word);
const isKorean = (word: string): boolean => /^[\0-\x7f·\u2010-\u303f\uac00-\ud7a3\uff01-\uff5e]+$/.test(word);

interface Candidate {
  name: string;
  looksRight(word: string): boolean;
  /** What some word must have. Chinese read as EUC-JP is all kanji, which Japanese seldom is. */
  needs?: RegExp;
  /** What the detector calls it, or its close relative. */
  detected: RegExp;
}

/** The more common first. */
const LATIN: Candidate[] = [
  { name: 'Windows-1252', looksRight: isLatin, detected: /1252|8859-1$/ },
  { name: 'Windows-1250', looksRight: isLatin, detected: /1250|8859-2/ },
  { name: 'ISO-8859-2', looksRight: isLatin, detected: /8859-2/ },
  { name: 'Windows-1254', looksRight: isLatin, detected: /1254|8859-9/ },
];
const OTHERS: Candidate[] = [
  { name: 'Windows-1251', looksRight: isWrittenIn('Cyrillic'), detected: /1251/ },
  { name: 'EUC-KR', looksRight: isKorean, detected: /EUC-KR/ },
  { name: 'GB18030', looksRight: isChinese, detected: /GB18030/ },
  { name: 'Shift_JIS', looksRight: isJapanese, detected: /Shift_JIS/ },
  { name: 'EUC-JP', looksRight: isJapanese, needs: /[\u3041-\u30ff]/, detected: /EUC-JP/ },
  { name: 'Big5', looksRight: isChinese, detected: /Big5/ },
  { name: 'KOI8-R', looksRight: isWrittenIn('Cyrillic'), detected: /KOI8/ },
  { name: 'IBM866', looksRight: isWrittenIn('Cyrillic'), detected: /866/ },
  { name: 'Windows-1253', looksRight: isWrittenIn('Greek'), detected: /1253|8859-7/ },
  { name: 'Windows-1255', looksRight: isWrittenIn('Hebrew'), detected: /1255|8859-8/ },
  { name: 'Windows-1256', looksRight: isWrittenIn('Arabic'), detected: /1256/ },
];

/** The distinct words that are not ASCII. No encoding here has a byte below `0` inside a character. */
function foreignWords(samples: Buffer[]): Buffer[] {
  const words = new Set<string>();
  for (const sample of samples)
    for (const word of sample.toString('latin1').split(/[\0-/]+/)) if (/[\x80-\xff]/.test(word)) words.add(word);
  return [...words].map((word) => Buffer.from(word, 'latin1'));
}

const weightOf = (word: Buffer): number => Math.min(16, word.filter((byte) => byte >= 128).length);
const weightOfAll = (words: Buffer[]): number => words.reduce((sum, word) => sum + weightOf(word), 0);

async function decodeWords(words: Buffer[], encoding: string): Promise<string[]> {
  const joined = Buffer.concat(words.flatMap((word) => [word, Buffer.from('   \n')]));
  const text = isReadInPlace(encoding)
    ? codecNamed(encoding).decode(joined, 0, joined.length)
    : (await decoderFor(encoding))(joined).toString();
  return text.split('\n').map((word) => word.trimEnd());
}

/** Those that make the most sense of the words, if any makes enough. */
async function bestFitting(candidates: Candidate[], words: Buffer[]): Promise<Candidate[]> {
  const fits: number[] = [];
  for (const { name, looksRight, needs } of candidates) {
    const decoded = await decodeWords(words, name);
    const fitting = words.filter((_, index) => looksRight(decoded[index]!));
    fits.push(needs && !needs.test(decoded.join()) ? 0 : weightOfAll(fitting) / weightOfAll(words));
  }
  const minFit = Math.max(MIN_FIT, Math.max(...fits) - FIT_TOLERANCE);
  return candidates.filter((_, index) => fits[index]! >= minFit);
}

/** The first, unless the statistics of letters favour another by more than `margin` points in a hundred. */
async function likeliest(candidates: Candidate[], words: Buffer[], margin: number): Promise<Candidate> {
  if (candidates.length === 1) return candidates[0]!;
  const { analyse } = await import('chardet');
  const text = Buffer.concat(words.flatMap((word) => [Buffer.from(' '), word]));
  // The detector gives no result for just a few characters.
  const matches = analyse(Buffer.alloc(text.length * Math.ceil(200 / text.length), text));
  const confidenceOf = ({ detected }: Candidate): number =>
    Math.max(0, ...matches.filter((match) => detected.test(match.name)).map((match) => match.confidence));
  return candidates.reduce((best, next) => (confidenceOf(next) > confidenceOf(best) + margin ? next : best));
}

/** For samples that are not valid UTF-8. They are still taken for it when much is valid, or nothing else makes sense. */
export async function guessEncoding(samples: Buffer[]): Promise<Encoding> {
  const all = foreignWords(samples);
  if (weightOfAll(all.filter((word) => isUtf8(word))) >= weightOfAll(all) / 4) return PLAIN_UTF8;
  const words = all.slice(0, MAX_WORDS).map((word) => word.subarray(0, MAX_WORD_BYTES));
  const latin = await bestFitting(LATIN, words);
  if (latin.length > 0) return { name: (await likeliest(latin, words, 10)).name, isGuess: true };
  // In some script or other, any two or three bytes are a word.
  const others = weightOfAll(words) >= 6 ? await bestFitting(OTHERS, words) : [];
  return others.length > 0 ? { name: (await likeliest(others, words, 0)).name, isGuess: true } : PLAIN_UTF8;
}
