import { useMemo, useState } from 'react';
import type { FormatDraft, PreviewLine } from '../../../../shared/api/format-model.ts';
import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { tell } from '../../../platform/stores/notices.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { useDebounced } from '../../../ui/state/use-debounced.ts';
import { settingsScopeOf } from '../parse-settings/settings-scope.ts';

export const formatDialog = new Overlay();

/** By set: the format being edited. It outlasts the editor, so that closing that loses nothing. */
const draftsOf = perTab(() => new Map<number, FormatDraft>());

/** What the format editor works on: the chosen set, or else the current entry's. */
function editedSource(tab: Tab): { set: number; source: number; wishes: ParseOverrides } {
  const { sources, sets } = tab.log.state;
  const current = tab.selection.onScreen()?.row.source ?? 0;
  const set = settingsScopeOf(tab).state.scope ?? sources[current]?.set ?? 0;
  const source = sources[current]?.set === set ? current : sources.findLastIndex((other) => other.set === set);
  return { set, source, wishes: sets[set]?.wishes ?? {} };
}

export function useFormatEditor(tab: Tab) {
  const { id: log, parseSettings } = tab;
  const drafts = draftsOf(tab);
  const [{ set, source, wishes }] = useState(() => editedSource(tab));
  const original = useAsync(
    useMemo(() => (signal: AbortSignal) => engine.call('draftFormat', { log, source }, { signal }), [log, source]),
  );
  const [edited, setEdited] = useState(drafts.get(set) ?? null);
  const [refusal, setRefusal] = useState<string | null>(null);
  const [saving, setSaving] = useState(false);
  const draft = edited ?? original.value;

  const [text] = useDebounced(draft?.text ?? null);
  const preview = useAsync(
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
    if (next) drafts.set(set, next);
    else drafts.delete(set);
    setEdited(next);
    setRefusal(null);
  }

  async function save(): Promise<void> {
    if (!draft || saving) return;
    setSaving(true);
    try {
      const { name, file } = await engine.call('saveFormat', { log, source, draft });
      drafts.delete(set);
      formatDialog.hide();
      // The format's own layout says which comes first.
      if (await parseSettings.change([set], { format: name, dayOrder: undefined })) tell(`Saved ${file}`);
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
