import { DAY, type Micros } from './micros.ts';

const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** `month` counts from 1. */
export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** Midnight of a date as a wall-clock time, with no zone applied; NaN when the date does not exist. */
export function midnightOf(year: number, month: number, day: number): Micros {
  if (year < 100 || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return NaN;
  return Date.UTC(year, month - 1, day) * 1000;
}

export const yearOf = (time: Micros): number => new Date(Math.floor(time / 1000)).getUTCFullYear();

export const startOfDay = (time: Micros): Micros => Math.floor(time / DAY) * DAY;
