// Finds the frames of stack traces, and tells those of runtimes and libraries from the program's own.

/** The first line of a frame: Java, .NET and JavaScript; Python; PHP; Ruby. */
const FRAME =
  /^\s+at \S.*(?:\)|:\d+|:line \d+|\])\s*$|^\s*File ".+", line \d+|^#\d+ \S+\(\d+\): |^\s*(?:from )?\S+:\d+:in [`']/;
/** Go names the function on one line, and its file on the next. */
const GO_FILE = /^\t\S+\.(?:go|s):\d+/;
const PYTHON_FRAME = /^\s*File "/;

const LIBRARY_PACKAGE = new RegExp(
  String.raw`^\s+at (?:\S*/)?(?:${[
    'javax?|jakarta|jdk|sun|kotlinx?|scala|akka|reactor|okhttp3|android|androidx',
    String.raw`org\.(?:springframework|apache|hibernate|eclipse|junit|jboss|glassfish|postgresql|gradle)`,
    String.raw`com\.(?:sun|google|fasterxml|zaxxer|mysql|android)|io\.(?:netty|grpc|undertow|micrometer|vertx)`,
    'System|Microsoft|Newtonsoft',
  ].join('|')})\.`,
);
const LIBRARY_PATH =
  /[/\\](?:node_modules|site-packages|dist-packages|vendor|gems)[/\\]|[( ]node:|\/lib\/(?:python|ruby)|<frozen |\/pkg\/mod\/|\/(?:local|lib)\/go[^/]*\/src\//;
const MAX_LINE_LENGTH = 1000;

export interface LineRun {
  /** Each with its line end. */
  lines: string[];
  /** How many library frames the lines are; 0 for lines that always show. */
  libraryFrames: number;
}

const indentOf = (line: string): number => line.search(/\S/);

/** How many lines the frame at `index` has; 0 if none starts there. */
function frameLength(lines: readonly string[], index: number): number {
  const line = lines[index]!;
  if (line.length > MAX_LINE_LENGTH) return 0;
  if (GO_FILE.test(lines[index + 1] ?? '')) return 2;
  if (!FRAME.test(line)) return 0;
  let length = 1;
  if (PYTHON_FRAME.test(line)) while (indentOf(lines[index + length] ?? '') > indentOf(line)) length++;
  return length;
}

/** The whole text in runs of lines, or null if it has no frame. */
export function splitTrace(text: string): LineRun[] | null {
  const lines = text.split(/(?<=\n)/);
  const runs: LineRun[] = [];
  let hasFrame = false;
  for (let index = 0; lines.length > 1 && index < lines.length;) {
    const length = frameLength(lines, index);
    const own = lines.slice(index, index + Math.max(1, length));
    const isLibrary =
      length > 0 && (LIBRARY_PACKAGE.test(own[0]!) || own.slice(0, 2).some((line) => LIBRARY_PATH.test(line)));
    let run = runs.at(-1);
    if (!run || run.libraryFrames > 0 !== isLibrary) runs.push((run = { lines: [], libraryFrames: 0 }));
    run.lines.push(...own);
    if (isLibrary) run.libraryFrames++;
    hasFrame ||= length > 0;
    index += own.length;
  }
  return hasFrame ? runs : null;
}
