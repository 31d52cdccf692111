import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { KerfError, cancelledError } from '../../../../../shared/errors.ts';
import { hostNameOf, type RemoteHost } from '../../../../../shared/source/remote-address.ts';
import { DisconnectedError } from '../base/transport.ts';
import { Askpass } from '../prompts/askpass.ts';
import { connectFailure, lastLineOf, sshCommand } from './ssh-command.ts';

const MAX_STDERR_LENGTH = 8192;
/** A jump host's or master's process may keep the pipes open after ssh has exited. */
const LAST_OUTPUT_MILLISECONDS = 200;

export interface ShellResult {
  output: Buffer;
  status: number;
  errorText: string;
}

interface Command {
  resolve(result: ShellResult): void;
  reject(error: Error): void;
}

/** One word of a shell command that stands for exactly this text. */
export const quote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

/**
 * A POSIX shell on a host, through one ssh process. Commands are sent without waiting and run in order. Each answer is
 * the command's output, a random marker, its status and error text, and the marker again.
 */
export class RemoteShell {
  readonly #host: RemoteHost;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #askpass: Askpass;
  readonly #marker = randomBytes(16).toString('hex');
  readonly #commands: Command[] = [];
  /** What has come since the last marker, but for `#unsearched`, its last bytes, where a marker may have begun. */
  #chunks: Buffer[] = [];
  #unsearched: Buffer = Buffer.alloc(0);
  /** The output of the first command, once its first marker has come. */
  #output: Buffer | null = null;
  #stderr = '';
  #hasAnswered = false;
  #failure: Error | null = null;

  /** `setup` defines what the commands use. */
  constructor(host: RemoteHost, setup: string, onActivity: () => void) {
    this.#host = host;
    const command = sshCommand(host);
    const name = hostNameOf(host);
    const onCancel = (): void => this.#fail(new KerfError('failure', `The login to ${name} was cancelled.`));
    this.#askpass = new Askpass(name, { onWaiting: onActivity, onCancel });
    const child = (this.#child = spawn(...command, { windowsHide: true, env: this.#askpass.start() }));
    child.stdout.on('data', (chunk: Buffer) => {
      onActivity();
      this.#receive(chunk);
    });
    child.stderr.on(
      'data',
      (chunk: Buffer) => (this.#stderr = (this.#stderr + chunk.toString()).slice(-MAX_STDERR_LENGTH)),
    );
    // The exit that follows says why.
    child.stdin.on('error', () => {});
    child.on('error', ({ message }) =>
      this.#fail(new KerfError('failure', `Cannot start ssh (${message}). Install OpenSSH, or set KERF_SSH_COMMAND.`)),
    );
    child.on('close', (status) => this.#onExit(status));
    child.on('exit', (status) => setTimeout(() => this.#onExit(status), LAST_OUTPUT_MILLISECONDS));
    const report = `printf '%s%d %s%s' ${this.#marker} $? "$error" ${this.#marker}`;
    child.stdin.write(`${setup}\nexec 3>&1\nrun() { error=$("$@" 2>&1 >&3 </dev/null); ${report}; }\n`);
    // This takes whatever the login has printed.
    this.run('true').catch(() => {});
  }

  /** `command` is a simple command whose words are quoted. */
  run(command: string): Promise<ShellResult> {
    return new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      this.#commands.push({ resolve, reject });
      this.#child.stdin.write(`run ${command}\n`);
    });
  }

  close(): void {
    this.#fail(cancelledError());
  }

  #receive(chunk: Buffer): void {
    let bytes = Buffer.concat([this.#unsearched, chunk]);
    for (let at = bytes.indexOf(this.#marker); at >= 0; at = bytes.indexOf(this.#marker)) {
      this.#takePart(Buffer.concat([...this.#chunks, bytes.subarray(0, at)]));
      this.#chunks = [];
      bytes = bytes.subarray(at + this.#marker.length);
    }
    const searched = Math.max(0, bytes.length - this.#marker.length);
    this.#chunks.push(bytes.subarray(0, searched));
    this.#unsearched = bytes.subarray(searched);
  }

  #takePart(part: Buffer): void {
    if (this.#output === null) return void (this.#output = part);
    const text = part.toString();
    const result = { output: this.#output, status: parseInt(text), errorText: text.slice(text.indexOf(' ') + 1) };
    this.#output = null;
    if (!this.#hasAnswered) this.#stderr = '';
    this.#hasAnswered = true;
    this.#askpass.close();
    this.#commands.shift()?.resolve(result);
  }

  #onExit(status: number | null): void {
    if (this.#failure) return;
    if (!this.#hasAnswered) {
      // A restricted account says so on standard output.
      const said = this.#stderr || Buffer.concat([...this.#chunks, this.#unsearched]).toString();
      return this.#fail(connectFailure(this.#host, said, status));
    }
    const reason = lastLineOf(this.#stderr) || 'it was closed';
    this.#fail(new DisconnectedError(`Lost the connection to ${hostNameOf(this.#host)}: ${reason}. Try again.`));
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const { reject } of this.#commands.splice(0)) reject(this.#failure);
    this.#child.stdin.destroy();
    this.#child.stdout.destroy();
    this.#child.stderr.destroy();
    this.#child.kill();
    this.#askpass.close();
  }
}
