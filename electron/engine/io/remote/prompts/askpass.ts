// Lets ssh ask the window for a passphrase, a password or the acceptance of a host key.
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import {
  closeSync,
  constants,
  mkdirSync,
  mkdtempSync,
  openSync,
  readSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Prompt } from '../../../../../shared/api/prompt-model.ts';
import { cacheFolder } from '../../system/config-folder.ts';
import { openPromptChannel, type PromptMessage } from './prompt-channel.ts';

/**
 * The program in SSH_ASKPASS. It is a shell script that Kerf writes, since ssh cannot run a file inside the app's
 * archive. The answer passes through a named pipe and the shell's built-ins, so it is in no file, argument or
 * environment. Opening a pipe for both directions never blocks, and once Kerf has closed its end the read fails.
 */
const SCRIPT = `#!/bin/sh
[ "$SSH_ASKPASS_PROMPT" = none ] && exit 0
exec 4<>"\${0%/*}/answers" 3<"\${0%/*}/answers" 4>&-
printf '%s %s\\000' "$SSH_ASKPASS_PROMPT" "$1" 1<>"\${0%/*}/questions"
IFS= read -r answer <&3 || exit 1
printf '%s\\n' "$answer"
`;

/** A login takes moments, and events on named pipes are unreliable on macOS. */
const POLL_MILLISECONDS = 40;
const READ_BYTES = 16 * 1024;

export interface LoginListener {
  /** Called repeatedly while the user is being asked, so that no timeout passes. */
  onWaiting(): void;
  onCancel(): void;
}

/** The temporary folder comes second, because it often does not allow programs. */
function makePrivateFolder(): string {
  try {
    mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
    return mkdtempSync(join(cacheFolder(), 'askpass-'));
  } catch {
    return mkdtempSync(join(tmpdir(), 'kerf-askpass-'));
  }
}

function kindOf(hint: string, text: string): Prompt['kind'] {
  if (/\(yes\/no(?:\/\[fingerprint\])?\)[?:] *$/.test(text)) return 'host-key';
  return hint === 'confirm' ? 'confirm' : 'secret';
}

/** Serves one ssh process, and its jump hosts, until it has logged in or ended. They ask one question at a time. */
export class Askpass {
  readonly #host: string;
  readonly #listener: LoginListener;
  readonly #channel = openPromptChannel((message) => this.#receive(message));
  readonly #descriptors: number[] = [];
  #folder: string | null = null;
  #polling: NodeJS.Timeout | undefined;
  #unread = Buffer.alloc(0);
  #prompt: Prompt | null = null;
  #isClosed = false;

  constructor(host: string, listener: LoginListener) {
    this.#host = host;
    this.#listener = listener;
  }

  /** Returns the environment for ssh. Without a window, or on Windows, that is unchanged and ssh asks as it would. */
  start(): NodeJS.ProcessEnv {
    if (!this.#channel || process.platform === 'win32') return process.env;
    try {
      const folder = (this.#folder = makePrivateFolder());
      const pipes = [join(folder, 'questions'), join(folder, 'answers')];
      writeFileSync(join(folder, 'askpass'), SCRIPT, { mode: 0o700 });
      execFileSync('mkfifo', ['-m', '600', ...pipes], { stdio: 'ignore' });
      for (const pipe of pipes) this.#descriptors.push(openSync(pipe, constants.O_RDWR | constants.O_NONBLOCK));
      this.#polling = setInterval(() => this.#poll(), POLL_MILLISECONDS);
      return { ...process.env, SSH_ASKPASS: join(folder, 'askpass'), SSH_ASKPASS_REQUIRE: 'force' };
    } catch {
      // A login that needs no question still works, and any other fails with ssh's own reason.
      this.close();
      return process.env;
    }
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#withdraw();
    this.#channel?.close();
    clearInterval(this.#polling);
    for (const descriptor of this.#descriptors) closeSync(descriptor);
    if (this.#folder !== null) rmSync(this.#folder, { recursive: true, force: true });
  }

  #poll(): void {
    if (this.#prompt) return this.#listener.onWaiting();
    const bytes = Buffer.allocUnsafe(READ_BYTES);
    try {
      this.#unread = Buffer.concat([this.#unread, bytes.subarray(0, readSync(this.#descriptors[0]!, bytes))]);
    } catch {
      // The pipe is empty.
      return;
    }
    if (this.#unread.at(-1) !== 0) return;
    const [, hint = '', text = ''] = /^(\S*) (.*)\0$/s.exec(this.#unread.toString()) ?? [];
    this.#unread = Buffer.alloc(0);
    this.#prompt = { id: randomUUID(), host: this.#host, text: text.trim(), kind: kindOf(hint, text) };
    this.#channel!.send({ kind: 'ask', prompt: this.#prompt });
  }

  #receive(message: PromptMessage): void {
    if (message.kind !== 'answer' || message.id !== this.#prompt?.id) return;
    this.#withdraw();
    if (message.answer === null) this.#listener.onCancel();
    else writeSync(this.#descriptors[1]!, `${message.answer}\n`);
  }

  #withdraw(): void {
    if (this.#prompt) this.#channel!.send({ kind: 'withdraw', prompt: this.#prompt });
    this.#prompt = null;
  }
}
