// For each parse setting, the list that overrides it.
import { Pencil } from 'lucide-react';
import { useMemo, type ComponentType } from 'react';
import type { ParseOverrides, SourceState } from '../../../../shared/api/model.ts';
import { runCommand } from '../../../platform/commands/commands.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { ChoiceList, type Choice } from '../../../ui/controls/choice-list.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { useAsync } from '../../../ui/state/use-async.ts';
import { ZoneList } from '../time-zone/zone-list.tsx';
import { DAY_ORDER_TITLES, type SettingName } from './describe-settings.ts';

interface Props {
  source: SourceState;
  /** Null for automatic; undefined when the sources differ. */
  chosen: string | null | undefined;
  onOverride(change: ParseOverrides): void;
}

const AUTOMATIC: Choice = { value: null, label: 'Automatic' };
const YEARS = Array.from({ length: 30 }, (_, ago) => String(new Date().getFullYear() - ago));

// prettier-ignore
const ENCODINGS = {
  'UTF-8': 'Unicode', 'UTF-16LE': 'Unicode, Windows', 'UTF-16BE': 'Unicode', 'Windows-1252': 'Western European',
  'ISO-8859-15': 'Western European', 'CP850': 'Western European, DOS', 'CP437': 'US, DOS', 'Macintosh': 'Western European',
  'Windows-1250': 'Central European', 'ISO-8859-2': 'Central European', 'Windows-1251': 'Cyrillic', 'KOI8-R': 'Cyrillic',
  'IBM866': 'Cyrillic, DOS', 'Windows-1253': 'Greek', 'Windows-1254': 'Turkish', 'Windows-1255': 'Hebrew',
  'Windows-1256': 'Arabic', 'Windows-1257': 'Baltic', 'Windows-874': 'Thai', 'Shift_JIS': 'Japanese', 'EUC-JP': 'Japanese',
  'GB18030': 'Chinese, simplified', 'Big5': 'Chinese, traditional', 'EUC-KR': 'Korean',
};

function Formats({ chosen, onOverride }: Props) {
  const formats = useAsync(useMemo(() => (signal: AbortSignal) => engine.call('listFormats', null, { signal }), []));
  const choices = (formats.value ?? [])
    .toSorted((one, other) => Number(!one.file) - Number(!other.file) || one.title.localeCompare(other.title))
    .map(({ name, title, file }) => ({ value: name, label: title, note: file ? 'custom' : undefined }));
  return (
    <>
      <ChoiceList
        label="Format"
        placeholder="Find a format"
        choices={[AUTOMATIC, ...choices]}
        chosen={chosen}
        onChoose={(format) => onOverride({ format: format ?? undefined })}
      />
      {formats.error && <ErrorMessage>{formats.error.message}</ErrorMessage>}
      <button className="button" onClick={() => runCommand('editFormat')}>
        <Pencil size={13} /> Edit as a custom format…
      </button>
    </>
  );
}

function Encodings({ chosen, onOverride }: Props) {
  const choices = Object.entries(ENCODINGS).map(([name, note]) => ({ value: name, label: name, note }));
  return (
    <ChoiceList
      label="Encoding"
      placeholder="Find or name an encoding"
      choices={[AUTOMATIC, ...choices]}
      chosen={chosen}
      accepts={(text) => /\d/.test(text)}
      onChoose={(encoding) => onOverride({ encoding: encoding ?? undefined })}
    />
  );
}

function Zones({ source, chosen, onOverride }: Props) {
  if (source.zoneFixed)
    return (
      <button className="button" onClick={() => runCommand('editFormat')}>
        <Pencil size={13} /> Edit the format…
      </button>
    );
  return (
    <ZoneList
      label="Zone of the timestamps"
      automatic={AUTOMATIC}
      chosen={chosen}
      onChoose={(zone) => onOverride({ zone: zone ?? undefined })}
    />
  );
}

function Years({ chosen, onOverride }: Props) {
  const choices = YEARS.map((year) => ({ value: year, label: year }));
  return (
    <ChoiceList
      label="Year of the first entry"
      placeholder="Year of the first entry"
      choices={[AUTOMATIC, ...choices]}
      chosen={chosen}
      accepts={(text) => /^\d{4}$/.test(text)}
      onChoose={(year) => onOverride({ year: year === null ? undefined : Number(year) })}
    />
  );
}

function DayOrders({ chosen, onOverride }: Props) {
  const choices = [
    AUTOMATIC,
    { value: 'day-first', label: DAY_ORDER_TITLES['day-first'], note: '03/04 is 3 April' },
    { value: 'month-first', label: DAY_ORDER_TITLES['month-first'], note: '03/04 is 4 March' },
  ];
  return (
    <ChoiceList
      label="Day order"
      placeholder="Day or month first"
      choices={choices}
      chosen={chosen}
      onChoose={(order) => onOverride({ dayOrder: (order ?? undefined) as ParseOverrides['dayOrder'] })}
    />
  );
}

export const OVERRIDE_LISTS: Record<SettingName, { title: string; List: ComponentType<Props> }> = {
  format: { title: 'Format', List: Formats },
  encoding: { title: 'Encoding', List: Encodings },
  zone: { title: 'Zone of the timestamps', List: Zones },
  year: { title: 'Year', List: Years },
  dayOrder: { title: 'Day order', List: DayOrders },
};
