// Fills in the `${NAME}`s of addresses and headers, and notes every secret so that no message shows it.
import { KerfError } from '../../../../shared/errors.ts';
import type { Secrets } from '../../io/network/secrets.ts';

/** A shorter value of a header or parameter is no token, and hiding it would garble messages. */
const MIN_TOKEN_LENGTH = 8;
const SECRET_NAME = /auth|token|key|secret|pass|sig/i;

function onMissing(name: string): never {
  throw new KerfError(
    'usage',
    `The environment variable ${name} is not set. Set it, or write $\${${name}} for that text.`,
  );
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A value in the login or after `?` is percent-encoded, so that a password may hold any character. */
export function expandAddress(written: string, secrets: Secrets): string {
  const [, scheme = '', login = '', place = '', query = ''] = /^([^/]*\/\/)?([^/?]*@)?([^?]*)(.*)$/s.exec(
    written.trim(),
  )!;
  const url = [scheme, login, place, query]
    .map((part, index) => secrets.expand(part, onMissing, index % 2 === 1 ? encodeURIComponent : undefined))
    .join('');

  const [, user = '', password] = /^[^/]*\/\/([^/?:]*)(?::([^/?]*))?@/.exec(url) ?? [];
  // A login of one part may be a token.
  const secret = password || (user.length >= 2 * MIN_TOKEN_LENGTH ? user : '');
  if (secret) for (const each of [secret, decoded(secret), decoded(`${user}:${password ?? ''}`)]) secrets.hide(each);
  for (const [name, value] of new URLSearchParams(url.replace(/^[^?]*/, '')))
    if (SECRET_NAME.test(name) && value.length >= MIN_TOKEN_LENGTH) secrets.hide(value);
  return url;
}

export function expandHeader(written: string, secrets: Secrets): string {
  const header = secrets.expand(written, onMissing);
  const token = header
    .trim()
    .split(/[\s:]+/)
    .at(-1)!;
  if (token.length >= MIN_TOKEN_LENGTH) secrets.hide(token);
  return header;
}
