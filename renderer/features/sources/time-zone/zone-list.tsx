import { knownZone } from '../../../platform/stores/display-zone.ts';
import { ChoiceList, type Choice } from '../../../ui/controls/choice-list.tsx';

interface Props {
  label: string;
  automatic: Choice;
  chosen: string | null | undefined;
  onChoose(zone: string | null): void;
}

/** Chromium lists these only by their cities' former names. */
const RENAMED = ['Asia/Ho_Chi_Minh', 'Asia/Kathmandu', 'Asia/Kolkata', 'Asia/Yangon', 'Europe/Kyiv'];

export function ZoneList({ automatic, ...props }: Props) {
  const names = new Set([props.chosen ?? 'UTC', 'UTC', ...[...Intl.supportedValuesOf('timeZone'), ...RENAMED].sort()]);
  const choices = [...names].map((name) => ({ value: name, label: name.replaceAll('_', ' ') }));
  return (
    <ChoiceList
      {...props}
      placeholder="A city, UTC or +02:00"
      choices={[automatic, ...choices]}
      accepts={(text) => knownZone(text) !== null}
    />
  );
}
