const VARIABLE = /\$(\$?)\{([A-Za-z_]\w*)\}/g;
/** Hiding a value as short as a port's digit would only garble messages. A password is hidden at any length. */
const MIN_HIDDEN_LENGTH = 4;

export const namesVariable = (text: string): boolean => [...text.matchAll(VARIABLE)].some(([, doubled]) => !doubled);

/** Expands `${NAME}` from the environment, and keeps the expanded values out of messages. */
export class Secrets {
  readonly #environment: NodeJS.ProcessEnv;
  readonly #hidden = new Set<string>();

  constructor(environment: NodeJS.ProcessEnv) {
    this.#environment = environment;
  }

  /** `$${NAME}` stands for the text `${NAME}`. */
  expand(text: string, onMissing: (name: string) => void, encode = (value: string): string => value): string {
    return text.replace(VARIABLE, (written, doubled: string, name: string) => {
      if (doubled) return written.slice(1);
      const value = Object.hasOwn(this.#environment, name) ? this.#environment[name] : undefined;
      if (!value) onMissing(name);
      else if (value.length >= MIN_HIDDEN_LENGTH) this.hide(value);
      return encode(value ?? '');
    });
  }

  /** Also hides its URL and base64 encodings, since a server may quote what it was sent. */
  hide(secret: string): void {
    if (secret === '') return;
    this.#hidden
      .add(secret)
      .add(encodeURIComponent(Buffer.from(secret).toString()))
      .add(Buffer.from(secret).toString('base64'));
  }

  scrub(text: string): string {
    const longestFirst = [...this.#hidden].sort((one, other) => other.length - one.length);
    return longestFirst.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  }
}
