import { useMemo, useState } from 'react';
import type { FormatDraft, PreviewLine } from '../../../../shared/api/format-model.ts';
import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { useDebounced } from '../../../ui/state/use-debounced.ts';
import { settingsScopeOf } from '../parse-settings/settings-scope.ts';

export const formatDialog = new Overlay();

/** The format being edited, by set. It outlives the editor, so that closing the dialog loses nothing. */
const draftsOf = perTab(() => new Map<number, FormatDraft>());

/** What the format editor works on: the chosen set, or else the current entry's. */
function editedSource(tab: Tab): { set: number; source: number; overrides: ParseOverrides } {
  const { sources, sets } = tab.log.state;
  const current = tab.selection.onScreen()?.row.source ?? 0;
  const set = settingsScopeOf(tab).state.scope ?? sources[current]?.set ?? 0;
  const source = sources[current]?.set === set ? current : sources.findLastIndex((other) => other.set === set);
  return { set, source, overrides: sets[set]?.wishes ?? {} };
}

export function useFormatEditor(tab: Tab) {
  const { id: log, parseSettings } = tab;
  const drafts = draftsOf(tab);
  const [{ set, source, overrides }] = useState(() => editedSource(tab));
  const original = useAsync(
    useMemo(() => (signal: AbortSignal) => engine.call('draftFormat', { log, source }, { signal }), [log, source]),
  );
  const [edited, setEdited] = useState(drafts.get(set) ?? null);
  const [submitError, setSubmitError] = useState<string | null>(null);
  const [saving, setSaving] = useState(false);
  const draft = edited ?? original.value;

  const [text] = useDebounced(draft?.text ?? null);
  const preview = useAsync(
    useMemo(() => {
      if (text === null) return null;
      const params = { log, source, text, zone: overrides.zone, year: overrides.year };
      return (signal: AbortSignal) => engine.call('previewFormat', params, { signal });
    }, [log, source, text, overrides]),
  );
  // While the text has an error, the last valid preview stays.
  const [lines, setLines] = useState<PreviewLine[] | null>(null);
  if (preview.value?.lines && preview.value.lines !== lines) setLines(preview.value.lines);

  function keep(next: FormatDraft | null): void {
    if (next) drafts.set(set, next);
    else drafts.delete(set);
    setEdited(next);
    setSubmitError(null);
  }

  async function save(): Promise<void> {
    if (!draft || saving) return;
    setSaving(true);
    try {
      const { name, file } = await engine.call('saveFormat', { log, source, draft });
      drafts.delete(set);
      formatDialog.hide();
      // The format's timestamp layout determines the day order, so that override is cleared.
      if (await parseSettings.change([set], { format: name, dayOrder: undefined })) notify(`Saved ${file}`);
    } catch (error) {
      setSubmitError(toErrorData(error).message);
    } finally {
      setSaving(false);
    }
  }

  return {
    sourceName: tab.log.state.sources[source]?.name ?? '',
    draft,
    lines,
    mistakes: preview.value?.mistakes ?? [],
    error: submitError ?? original.error?.message ?? preview.error?.message ?? null,
    isOutdated: preview.error !== null || preview.value?.lines === null,
    isEdited: edited !== null,
    saving,
    type: (next: string) => keep({ text: next, file: draft?.file ?? null }),
    startOver: () => keep(null),
    save,
  };
}
