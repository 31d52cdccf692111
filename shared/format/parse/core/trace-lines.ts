import type { Codec } from '../../../text/codec.ts';
import type { Span } from './line-text.ts';

/** The unindented lines of stack traces. */
const TRACE_LINE = new RegExp(
  `^(?:${[
    // The exception itself: Java, Python, JavaScript, .NET, PHP and Ruby.
    String.raw`(?:Next |Uncaught |Unhandled exception\. )?[\w.$\\:]*(?:Exception|Error|Throwable|Interrupt)(?::|$| \[| \()`,
    String.raw`Caused by:|Exception in thread |\.\.\. \d+ (?:more|common)|at [\w.$<>/]+\(`,
    String.raw`Traceback \(most recent|During handling of the above|The above exception was`,
    String.raw`--- End of |---> `,
    String.raw`Stack trace:|\[stacktrace\]|#\d+ (?:\{main\}|\S+\(\d+\): |\[internal)`,
    String.raw`\S+:\d+:in [\x60']`,
    String.raw`goroutine \d+ \[|created by [\w/-]+\.|(?:panic|[\w/-]+\.[\w./*()[\]-]+)\((?:0x|\{|\.\.\.\)$|\)$)`,
  ].join('|')})`,
);

const ENOUGH_BYTES = 240;

/** Whether an unindented line is recognisably part of a stack trace. */
export const isTraceLine = ({ bytes, start, end }: Span, codec: Codec): boolean =>
  TRACE_LINE.test(codec.decode(bytes, start, Math.min(end, start + ENOUGH_BYTES)));
