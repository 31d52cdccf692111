// Lets a time limit learn which of a user's regular expressions it has interrupted, and keep that one from running again.

interface RegexWatch {
  /** The one that began a match last. */
  latest: RegExp | null;
  refusal: { source: string; error: Error } | null;
}

export const regexWatch: RegexWatch = { latest: null, refusal: null };

/** To be called for each match, as in `watched(regex).test(text)`. */
export function watched(regex: RegExp): RegExp {
  const { refusal } = regexWatch;
  if (refusal !== null && refusal.source === regex.source) throw refusal.error;
  regexWatch.latest = regex;
  return regex;
}
