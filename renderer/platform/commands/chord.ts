type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

export const IS_MAC = /Mac/.test(globalThis.navigator?.platform ?? '');

/** A key press as `COMMANDS` spells it, such as `Mod+Shift+L`. */
export function chordOf(press: KeyPress, mac = IS_MAC): string {
  const { key, code, ctrlKey, metaKey, altKey, shiftKey } = press;
  // Many layouts type symbols with Shift, Option or AltGr, which then are not part of the chord.
  const isSign = /^[!-@[-`{-~]$/.test(key);
  if (isSign && !metaKey && (!ctrlKey || altKey)) return key;
  // On a layout without Latin letters, and with Option on macOS, the physical key identifies the letter.
  const letter = key.length === 1 && key > '~' ? /^Key(.)$/.exec(code)?.[1] : undefined;
  const name = letter ?? (key.length === 1 ? key.toUpperCase() : key.replace('Arrow', ''));
  const modifiers = [
    (mac ? metaKey : ctrlKey) && 'Mod',
    mac && ctrlKey && 'Ctrl',
    !mac && metaKey && 'Meta',
    altKey && 'Alt',
    shiftKey && 'Shift',
  ];
  return [...modifiers.filter(Boolean), name === ' ' ? 'Space' : name].join('+');
}
