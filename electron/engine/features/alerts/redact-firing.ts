import type { Firing } from '../../../../shared/alerts/rule-timer.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import type { RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { maskingStep } from '../../output/redaction/redaction.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';

/** Redacts the entries in place. If that fails, the alert still goes, but without them. */
export function redactFiring(
  firing: Firing<SliceEntry>,
  rules: RedactionRules,
  report: (message: string) => void,
): Firing<SliceEntry> {
  try {
    firing.samples.forEach(maskingStep(rules));
    return firing;
  } catch (error) {
    report(`The alert goes without its entries, which could not be redacted. ${toErrorData(error).message}`);
    return { ...firing, samples: [] };
  }
}
