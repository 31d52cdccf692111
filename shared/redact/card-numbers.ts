// Payment card numbers. One number in ten passes Luhn's check, so it also takes an issuer's prefix and length, or a word
// that says what it is. No issuer's prefix begins an epoch time or a date.
import type { Detector } from './detector.ts';
import { combinations } from './prefilter.ts';
import { matchesOf, spanAt, textBefore, type Span } from './span.ts';

/** In one piece, or grouped as on a card. */
const CANDIDATE =
  /(?=[2-6]\d{3})(?<![\dA-Za-z]|\d[.-])(?:\d{12,19}|\d{4}([ .-])(?:\d{6}\1\d{4,5}|\d{4}\1\d{4}\1\d{4}(?:\1\d{3})?))(?![\dA-Za-z]|[.-]\d| (?:[nuµm]s|bytes)\b)/g;
/** Visa, Mastercard, Mir, American Express, Diners Club, JCB, Discover and UnionPay, at their usual lengths. */
const ISSUED =
  /^(?:(?:4\d{3}|5[1-5]\d\d|220[0-4]|222[1-9]|22[3-9]\d|2[3-6]\d\d|27[01]\d|2720|35[2-8]\d|6011|64[4-9]\d|6[25]\d\d)\d{12}|3[47]\d{13}|3(?:0[0-5]|[68]\d)\d{11})$/;
const AFTER_CARD_WORD =
  /(?:card|(?<![a-z])(?:pan|cc|ccn|ccnum|visa|amex|maestro))(?:[\W_]{0,2}(?:number|num|no|nr))?\W{0,6}$/i;
const AFTER_ID_WORD =
  /(?:(?<![a-z])id|[a-z]I[dD]|trace|span|order|invoice|seq|sequence|offset|size|bytes|count|time|timestamp|(?<![a-z])(?:ts|ns)|nonce|hash|serial|imei|inode|tracking)s?\W{0,5}$|[A-Za-z\d]_-?$/;

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let position = 0; position < digits.length; position++) {
    const digit = Number(digits[digits.length - 1 - position]) * (1 + (position % 2));
    sum += digit > 9 ? digit - 9 : digit;
  }
  return sum % 10 === 0;
}

function isCard(digits: string, isGrouped: boolean, before: string): boolean {
  if (!passesLuhn(digits)) return false;
  if (AFTER_CARD_WORD.test(before)) return true;
  if (isGrouped) return ISSUED.test(digits.slice(0, 16));
  return ISSUED.test(digits) && !AFTER_ID_WORD.test(before) && !AFTER_ID_WORD.test(before.toLowerCase());
}

/** `name` is that of the field whose value the text is. */
export function addCardNumbers(text: string, name: string, spans: Span[]): void {
  for (const { 0: whole, 1: separator, index } of matchesOf(CANDIDATE, text)) {
    const before = index === 0 ? name.slice(-24) : textBefore(text, index, 24);
    // A fifth group may be the security code.
    const spellings = separator && whole.length > 19 ? [whole, whole.slice(0, 19)] : [whole];
    const card = spellings.find((each) => isCard(each.replace(/\D/g, ''), separator !== undefined, before));
    if (card) spans.push(spanAt(index, card, 'card', card.replace(/\D/g, '')));
  }
}

const SEPARATORS = [' ', '.', '-'];

export const CARD_NUMBERS: Detector = {
  hints: ['000000000000', ...combinations('0000', SEPARATORS, ['0000', '000000'], SEPARATORS, '0000')],
  add: (text, spans) => addCardNumbers(text, '', spans),
};
