export type Shell = 'posix' | 'powershell';

/** A terminal interprets these even within quotes, so they are escaped. A line break is safe there. */
const CONTROL = /[\0-\t\v-\x1f\x7f]/g;

function quoteForPosix(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  const octal = (control: string): string => control.charCodeAt(0).toString(8).padStart(3, '0');
  return `'${word.replaceAll("'", "'\\''").replace(CONTROL, (control) => `'"$(printf '\\${octal(control)}')"'`)}'`;
}

/** PowerShell also treats typographic quotes as quotes. */
function quoteForPowerShell(word: string): string {
  if (/^(?:--?[a-z][a-z-]*|[A-Za-z][\w:./\\-]*)$/.test(word)) return word;
  const quoted = `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`;
  const spelled = quoted.replace(CONTROL, (control) => `' + [char]${control.charCodeAt(0)} + '`);
  return spelled === quoted ? quoted : `(${spelled})`;
}

/** As one argument, in which the shell expands and runs nothing. */
export const quoteWord = (word: string, shell: Shell): string =>
  shell === 'posix' ? quoteForPosix(word) : quoteForPowerShell(word);
