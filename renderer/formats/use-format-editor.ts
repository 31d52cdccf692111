import { useMemo, useState } from 'react';
import type { FormatDraft, PreviewLine } from '../../shared/api/format-model.ts';
import { toErrorData } from '../../shared/errors.ts';
import { engine } from '../app/connection.ts';
import { screenState } from '../app/screen-state.ts';
import { tell } from '../notices/notices.ts';
import { useAnswer } from '../state/use-answer.ts';
import { usePaused } from '../state/use-paused.ts';
import type { Tab } from '../tabs/tab.ts';

export function useFormatEditor(tab: Tab) {
  const { id: log, reading } = tab;
  const [{ set, source, wishes }] = useState(() => reading.edited());
  const original = useAnswer(
    useMemo(() => (signal: AbortSignal) => engine.call('draftFormat', { log, source }, { signal }), [log, source]),
  );
  const [edited, setEdited] = useState(reading.drafts.get(set) ?? null);
  const [refusal, setRefusal] = useState<string | null>(null);
  const [saving, setSaving] = useState(false);
  const draft = edited ?? original.value;

  const [text] = usePaused(draft?.text ?? null);
  const preview = useAnswer(
    useMemo(() => {
      if (text === null) return null;
      const params = { log, source, text, zone: wishes.zone, year: wishes.year };
      return (signal: AbortSignal) => engine.call('previewFormat', params, { signal });
    }, [log, source, text, wishes]),
  );
  // While the text has a mistake, the last lines that could be read stay.
  const [lines, setLines] = useState<PreviewLine[] | null>(null);
  if (preview.value?.lines && preview.value.lines !== lines) setLines(preview.value.lines);

  function keep(next: FormatDraft | null): void {
    if (next) reading.drafts.set(set, next);
    else reading.drafts.delete(set);
    setEdited(next);
    setRefusal(null);
  }

  async function save(): Promise<void> {
    if (!draft || saving) return;
    setSaving(true);
    try {
      const { name, file } = await engine.call('saveFormat', { log, source, draft });
      reading.drafts.delete(set);
      screenState.hide('formatEditor');
      // The format's own layout says which comes first.
      if (await reading.change([set], { format: name, dayOrder: undefined })) tell(`Saved ${file}`);
    } catch (error) {
      setRefusal(toErrorData(error).message);
    } finally {
      setSaving(false);
    }
  }

  return {
    sourceName: tab.log.state.sources[source]?.name ?? '',
    draft,
    lines,
    mistakes: preview.value?.mistakes ?? [],
    error: refusal ?? original.error?.message ?? preview.error?.message ?? null,
    isOutdated: preview.error !== null || preview.value?.lines === null,
    isEdited: edited !== null,
    saving,
    type: (next: string) => keep({ text: next, file: draft?.file ?? null }),
    startOver: () => keep(null),
    save,
  };
}
