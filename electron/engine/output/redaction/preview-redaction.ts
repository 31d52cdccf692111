import type { PreviewPart, RedactionPreview } from '../../../../shared/api/export-model.ts';
import type { Redactor } from '../../../../shared/redact/redactor.ts';
import type { SensitiveKind, Span } from '../../../../shared/redact/span.ts';
import type { Batches } from '../../query/select/batch.ts';
import { entryReader } from '../../query/select/read-entries.ts';
import { loadRedactionRules } from './redaction-rules.ts';
import { redactorFor, timeoutFor } from './redaction.ts';

const MAX_SAMPLED = 2000;
const MAX_SAMPLED_LENGTH = 2_000_000;
const SHOWN_OF_KIND = 3;
const SHOWN_UNMASKED = 3;
const MAX_SHOWN_SPANS = 20;
const MAX_PART_LENGTH = 160;

const shortened = (text: string): string =>
  text.length <= MAX_PART_LENGTH ? text : `${text.slice(0, MAX_PART_LENGTH / 2)} … ${text.slice(-MAX_PART_LENGTH / 2)}`;

function partsOf(raw: string, spans: Span[], redactor: Redactor): PreviewPart[] {
  const parts: PreviewPart[] = [];
  let done = 0;
  for (const span of spans.slice(0, MAX_SHOWN_SPANS)) {
    const text = shortened(raw.slice(span.start, span.end));
    parts.push({ text: shortened(raw.slice(done, span.start)) });
    parts.push({ text, placeholder: redactor.placeholderOf(span), kind: span.kind });
    done = span.end;
  }
  return [...parts, { text: spans.length > MAX_SHOWN_SPANS ? ' …' : shortened(raw.slice(done)) }];
}

/** What masking does to the first entries of a slice, with the placeholders that saving will give. */
export async function previewRedaction(batches: Batches): Promise<RedactionPreview> {
  const rules = await loadRedactionRules();
  const redactor = redactorFor(rules);
  const withTimeout = timeoutFor(rules);
  const entriesOf = entryReader();
  const preview: RedactionPreview = { sampled: 0, found: {}, entries: [] };
  const unmasked: PreviewPart[][] = [];
  const seen = new Set<string>();
  const shown: Partial<Record<SensitiveKind, number>> = {};
  let length = 0;
  sampling: for await (const batch of batches) {
    for (const entry of entriesOf(batch)) {
      const { raw } = entry;
      const spans = withTimeout(() => redactor.maskEntry(entry));
      const newKinds = new Set<SensitiveKind>();
      for (const placeholder of spans.map((span) => redactor.placeholderOf(span))) {
        if (seen.has(placeholder)) continue;
        const kind = placeholder.split('-')[0] as SensitiveKind;
        seen.add(placeholder);
        newKinds.add(kind);
        preview.found[kind] = (preview.found[kind] ?? 0) + 1;
      }
      if ([...newKinds].some((kind) => (shown[kind] ?? 0) < SHOWN_OF_KIND)) {
        for (const kind of newKinds) shown[kind] = (shown[kind] ?? 0) + 1;
        preview.entries.push(partsOf(raw, spans, redactor));
      }
      if (unmasked.length < SHOWN_UNMASKED) unmasked.push([{ text: shortened(raw) }]);
      if (++preview.sampled >= MAX_SAMPLED || (length += raw.length) > MAX_SAMPLED_LENGTH) break sampling;
    }
  }
  return seen.size > 0 ? preview : { ...preview, entries: unmasked };
}
