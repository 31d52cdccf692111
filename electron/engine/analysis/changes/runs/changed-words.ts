// A value without a digit is part of its message's shape, so its change looks like one pattern missing and another new.
import { isWord, tokensOf } from '../../../../../shared/patterns/tokens.ts';
import { countOutcomes, isFixedWord, isSignificant } from '../../../../../shared/patterns/word-kinds.ts';
import type { Finding } from './finding.ts';

/** With fewer words in common, nothing shows that two messages are of one kind. */
const MIN_SHARED_WORDS = 2;
/** Among more new and missing patterns, the runs have too little in common for pairs to mean anything. */
const MAX_CANDIDATES = 2000;

interface Candidate {
  finding: Finding;
  word: string;
}

/** Replaces each such pair, as of `using profile staging` and `using profile prod`, with one changed value. */
export function joinChangedWords(findings: readonly Finding[]): Finding[] {
  const oneSided = findings.filter(({ kind }) => kind === 'new' || kind === 'stopped');
  if (oneSided.length > MAX_CANDIDATES) return [...findings];
  const groups = new Map<string, Candidate[]>();
  for (const finding of oneSided) {
    const tokens = tokensOf(finding.text);
    const hasContext = tokens.filter(isFixedWord).length > MIN_SHARED_WORDS;
    for (const [at, word] of tokens.entries()) {
      if (at === 0 || !isWord(word) || !isFixedWord(word) || countOutcomes([word]) > 0) continue;
      if (!hasContext && tokens[at - 1] !== '=') continue;
      // A key names a setting, and another key is another setting.
      if (tokens[at + 1] === '=') continue;
      const key = `${finding.level} ${tokens.with(at, '\n').join('')}`;
      (groups.get(key) ?? groups.set(key, []).get(key)!).push({ finding, word });
    }
  }

  const rest = new Set(findings);
  const joined: Finding[] = [];
  for (const group of groups.values()) {
    const [added, removed] = ['new', 'stopped'].map((kind) => group.find(({ finding }) => finding.kind === kind));
    if (group.length !== 2 || !added || !removed || !rest.has(added.finding) || !rest.has(removed.finding)) continue;
    // As `hit` and `miss` do, these say that something else happened.
    if (isSignificant(added.word) && isSignificant(removed.word)) continue;
    // Another warning or error is news in itself.
    if (['warn', 'error', 'fatal'].includes(added.finding.level!)) continue;
    rest.delete(added.finding);
    rest.delete(removed.finding);
    joined.push({
      ...added.finding,
      kind: 'changed',
      strength: 2,
      runs: removed.finding.runs.with(0, added.finding.runs[0]!),
      values: { field: null, inside: [added.word], outside: [removed.word], median: false, sampled: false },
    });
  }
  return [...rest, ...joined];
}
