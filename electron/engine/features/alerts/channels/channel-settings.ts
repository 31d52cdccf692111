import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { SecureContextOptions } from 'node:tls';
import type { ZodMiniType } from 'zod/mini';
import type { CertificateFiles } from '../../../../../shared/api/syslog-model.ts';
import { toErrorData } from '../../../../../shared/errors.ts';
import { text } from '../../../../../shared/yaml/schema-parts.ts';
import type { KeyPath, YamlFile } from '../../../../../shared/yaml/yaml-file.ts';
import { describeFileError } from '../../../io/system/file-errors.ts';
import { namesVariable, type Secrets } from '../../../io/network/secrets.ts';
import { readCertificates } from '../../../output/destinations/base/certificates.ts';

export interface RulesContext {
  yaml: YamlFile;
  secrets: Secrets;
  /** The folder of the rules file. */
  folder: string;
  warn(path: KeyPath, message: string): void;
}

export interface Login {
  user: string;
  password: string;
}

export interface Address {
  /** Without the login. */
  url: URL;
  login: Login | null;
  /** Scheme, host and port as they are written. A path is often a secret. */
  shown: string;
}

export interface Server {
  scheme: string;
  host: string;
  port: number;
  shown: string;
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Splits an address into scheme, user, password and the rest. */
const LOGIN_IN_URL = /^(\w+:\/\/)([^/?#:]*)(?::([^/?#]*))?@(.*)$/s;

/** Reads one item of `notify`. An error is reported at its key, and never quotes a value. */
export class ChannelSettings {
  readonly context: RulesContext;
  readonly #path: KeyPath;
  readonly #isShort: boolean;

  /** `isShort`: it is written as one value, and not as keys. */
  constructor(context: RulesContext, path: KeyPath, isShort: boolean) {
    this.context = context;
    this.#path = path;
    this.#isShort = isShort;
  }

  read<Value>(schema: ZodMiniType<Value>): Value | undefined {
    return this.context.yaml.read(schema, this.#path);
  }

  /** For a channel whose short form is its `url`. */
  readWithUrl<Value extends { url: string }>(schema: ZodMiniType<Value>): Value | undefined {
    if (!this.#isShort) return this.read(schema);
    const url = this.read(text);
    return url === undefined ? undefined : schema.parse({ url });
  }

  report(key: string, problem: string): void {
    this.context.yaml.report(this.#pathOf(key), problem);
  }

  warn(key: string, message: string): void {
    this.context.warn(this.#pathOf(key), message);
  }

  /** Null, and reported, when a variable is not set. */
  expand(key: string, written: string): string | null {
    let isWhole = true;
    const filled = this.context.secrets.expand(written, (name) => {
      isWhole = false;
      this.report(key, `needs the environment variable ${name}, which is not set`);
    });
    return isWhole ? filled : null;
  }

  /** Null when something is missing. */
  login(key: string, writtenUser: string, writtenPassword: string, userKey = key): Login | null {
    const user = this.expand(userKey, writtenUser);
    const password = this.expand(key, writtenPassword);
    if (writtenPassword !== '' && !namesVariable(writtenPassword))
      this.warn(key, 'A password is written in the file. Put it in the environment, and write ${ITS_NAME} here.');
    return user === null || password === null ? null : this.#hidden({ user, password });
  }

  address(key: string, written: string, schemes: readonly string[]): Address | null {
    // The login is taken out first, so that a variable in it may hold any character.
    const [, scheme, user, password = '', rest] = LOGIN_IN_URL.exec(written) ?? [];
    let login = user === undefined ? null : this.login(key, decoded(user), decoded(password));
    const bare = user === undefined ? written : `${scheme}${rest}`;
    const filled = this.expand(key, bare);
    if (filled === null || (user !== undefined && !login)) return null;

    const url = URL.canParse(filled) ? new URL(filled) : null;
    if (!url?.hostname || !schemes.includes(url.protocol.slice(0, -1))) {
      const starts = schemes.map((each) => `${each}://`).join(' or ');
      this.report(key, `must be an address that starts with ${starts}. In a password, write / as %2F`);
      return null;
    }
    if (url.username || url.password)
      login = this.#hidden({ user: decoded(url.username), password: decoded(url.password) });
    url.username = url.password = '';
    const hasPath = url.pathname.length > 1 || url.search !== '';
    if (hasPath) this.context.secrets.hide(url.pathname + url.search);
    const origin = /^(?:\w+:\/\/)?[^/?#]*/.exec(bare)![0];
    return { url, login, shown: origin + (hasPath && origin !== bare ? '/…' : '') };
  }

  /** An address that is only a scheme, a host and perhaps a port. */
  server(key: string, written: string, schemes: readonly string[], port: number, tlsPort = port): Server | null {
    const address = this.address(key, written, schemes);
    if (!address) return null;
    const { url, login, shown } = address;
    if (login || url.pathname.length > 1 || url.search || url.hash || url.port === '0')
      this.report(key, `must have only a host and a port, as in ${schemes[0]}://logs.example.com:${port}`);
    const scheme = url.protocol.slice(0, -1);
    return { scheme, host: hostOf(url), port: Number(url.port || (scheme === 'tls' ? tlsPort : port)), shown };
  }

  /** Finds `ca`, `cert` and `key` relative to the rules file, and checks them. `options` is set for TLS. */
  certificates(
    written: CertificateFiles,
    usesTls: boolean,
  ): { files: CertificateFiles; options?: SecureContextOptions } {
    const [ca, cert, key] = [written.ca, written.cert, written.key].map(
      (name) => name && resolve(this.context.folder, name),
    );
    const files = { ca, cert, key };
    if ((ca ?? cert ?? key) && !usesTls) this.report('url', 'must start with tls:// to use certificates');
    try {
      const options = readCertificates(files);
      return usesTls ? { files, options } : { files };
    } catch (error) {
      this.report(cert ? 'cert' : key ? 'key' : 'ca', `is invalid. ${toErrorData(error).message.slice(0, -1)}`);
      return { files };
    }
  }

  /** The content of a PEM file that is named relative to the rules file. */
  pem(key: string, name: string | undefined): string | undefined {
    if (name === undefined) return undefined;
    try {
      const content = readFileSync(resolve(this.context.folder, name), 'utf8');
      if (!content.includes('-----BEGIN ')) this.report(key, `must name a PEM file, which ${name} is not`);
      return content;
    } catch (error) {
      this.report(key, `is invalid. ${describeFileError(error, 'read', name).message.slice(0, -1)}`);
      return undefined;
    }
  }

  #pathOf(key: string): KeyPath {
    return this.#isShort ? this.#path : [...this.#path, key];
  }

  #hidden(login: Login): Login {
    const { user, password } = login;
    // The last two are what HTTP's Basic and SMTP's PLAIN encode.
    for (const secret of [password, `${user}:${password}`, `\0${user}\0${password}`]) this.context.secrets.hide(secret);
    return login;
  }
}

export const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');
