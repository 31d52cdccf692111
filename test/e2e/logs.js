// Logs whose every entry can be identified by its number.
const START = Date.UTC(2026, 2, 1, 10);
const SERVICES = ['auth', 'billing', 'checkout'];

export const TRACE =
  'java.io.IOException: pool exhausted\n\tat com.shop.Pool.take(Pool.java:41)\n\tat com.shop.Cart.pay(Cart.java:7)\n';

/** Entries are a second apart, from 2026-03-01 10:00:00. */
export const timestampOf = (number) => new Date(START + number * 1000).toISOString().replace('T', ' ').slice(0, -1);

export const isError = (number) => number % 50 === 7;

/** Each error has a trace. */
export function entry(number, { timestamp = timestampOf(number), extra = '' } = {}) {
  const level = isError(number) ? 'ERROR' : 'INFO ';
  const line = `${timestamp} ${level} [main] com.shop.App - request #${number}; service=${SERVICES[number % 3]}${extra}\n`;
  return isError(number) ? line + TRACE : line;
}

export const numbers = (from, until) => Array.from({ length: until - from }, (_, index) => from + index);

export const entriesOf = (list) => list.map((number) => entry(number)).join('');

export const appLog = (count) => entriesOf(numbers(0, count));
