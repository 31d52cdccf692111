// The producers of a stream's bytes: standard input, a named pipe or a command.
import { spawn, type ChildProcess } from 'node:child_process';
import { constants, openSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';

export interface FeedListener {
  onBytes(bytes: Buffer): void;
  onErrorText(text: string): void;
  /** `failure` says what went wrong, if anything did. */
  onEnd(failure: string | null): void;
}

/** Starts the flow, and returns a function that stops it. */
export type Feed = (listener: FeedListener) => () => void;

function fromReadable(input: Readable, { onBytes, onEnd }: FeedListener): () => void {
  input
    .on('data', onBytes)
    .on('end', () => onEnd(null))
    .on('error', (error) => onEnd(error.message));
  return () => void input.destroy();
}

export const standardInput: Feed = (listener) => fromReadable(process.stdin, listener);

/** With `awaitsWriters`, it goes on when one writer has closed the pipe and another opens it. */
export function namedPipe(path: string, awaitsWriters: boolean): Feed {
  return (listener) => {
    const open = (): Socket =>
      new Socket({
        fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
        readable: true,
        writable: false,
        allowHalfOpen: true,
      });
    let stop = fromReadable(open(), { ...listener, onEnd });
    function onEnd(failure: string | null): void {
      if (failure !== null || !awaitsWriters) return listener.onEnd(failure);
      // The next reader opens before this one closes, or a writer in between would find the pipe broken.
      const stopLast = stop;
      try {
        stop = fromReadable(open(), { ...listener, onEnd });
      } catch (error) {
        listener.onEnd((error as Error).message);
      }
      stopLast();
    }
    return () => stop();
  };
}

/**
 * Runs the command `$0` beside a guard that waits on descriptor 3. That closes when Kerf closes it or ends in any
 * way, a kill included, and the guard then ends the whole process group.
 */
const GUARDED = `{ trap '' TERM; read _ <&3; kill -TERM 0; sleep 2; kill -KILL 0; } >/dev/null 2>&1 &
exec /bin/sh -c "$0" "$@" 3<&-`;

const spawnGuarded = (text: string, args: string[]): ChildProcess =>
  spawn('/bin/sh', ['-c', GUARDED, text, ...args], { detached: true, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });

/** The text goes to the system's shell, as it would from a terminal. It is only ever what the user typed. */
export function command(text: string): Feed {
  return fromProcess(() =>
    process.platform === 'win32'
      ? spawn(text, { shell: true, windowsHide: true, stdio: ['ignore', 'pipe', 'pipe'] })
      : spawnGuarded(text, []),
  );
}

/**
 * Runs a program, which the user may have named with arguments of their own. `args` stay text. With `joinsOutputs`,
 * standard error shares the pipe of standard output and so keeps its order; on Windows it cannot.
 */
export function program(name: string, args: string[], joinsOutputs: boolean): Feed {
  return fromProcess(() => {
    if (process.platform !== 'win32')
      return spawnGuarded(`${name} "$@"${joinsOutputs ? ' 2>&1' : ''}`, ['sh', ...args]);
    const [file = '', ...words] = (name.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^"(.*)"$/, '$1'));
    return spawn(file, [...words, ...args], { windowsHide: true, stdio: ['ignore', 'pipe', 'pipe'] });
  });
}

function fromProcess(start: () => ChildProcess): Feed {
  return ({ onBytes, onErrorText, onEnd }) => {
    const child = start();
    const outputs = [child.stdout!.on('data', onBytes), child.stderr!.setEncoding('utf8').on('data', onErrorText)];
    const exited = new Promise<string | null>((resolve) => {
      child.on('error', (error) => resolve(`it could not be started (${error.message})`));
      child.on('exit', (status, signal) =>
        resolve(status === 0 ? null : signal ? `it was ended by ${signal}` : `it exited with status ${status}`),
      );
    });
    const drained = outputs.map((output) => new Promise((resolve) => output.on('close', resolve)));
    void Promise.all([exited, ...drained]).then(([failure]) => onEnd(failure as string | null));

    return () => {
      if (process.platform === 'win32' && child.exitCode === null) {
        spawn('taskkill', ['/pid', String(child.pid), '/t', '/f'], { windowsHide: true, stdio: 'ignore' }).on(
          'error',
          () => {},
        );
      }
      for (const pipe of child.stdio) pipe?.destroy();
      child.unref();
    };
  };
}
