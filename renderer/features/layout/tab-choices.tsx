import { storableSource } from '../../../shared/source/remote-address.ts';
import { nameOfSlot, tabs, type Slot } from '../../model/tabs/tabs.ts';
import { ChoiceList } from '../../ui/controls/choice-list.tsx';
import { folderHints } from './tab-names.ts';

interface Props {
  slots: readonly Slot[];
  placeholder: string;
  onChoose(slot: Slot): void;
}

export const hintsOf = (slots: readonly Slot[]): string[] =>
  folderHints(slots.map((slot) => ({ name: nameOfSlot(slot), path: storableSource(slot.files.paths[0] ?? '') })));

/** A list of tabs that is narrowed by typing. */
export function TabChoices({ slots, placeholder, onChoose }: Props) {
  const hints = hintsOf(slots);
  const choices = slots.map((slot, index) => ({ value: `${index + 1}`, label: nameOfSlot(slot), note: hints[index] }));
  return (
    <ChoiceList
      label="Log"
      placeholder={placeholder}
      choices={choices}
      chosen={choices[slots.findIndex((slot) => slot === tabs.state.shown)]?.value}
      onChoose={(value) => onChoose(slots[Number(value) - 1]!)}
    />
  );
}
