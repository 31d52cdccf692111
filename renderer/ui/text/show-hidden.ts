/** Control characters but for tabs and line ends, and those that would make text read in another order. */
const HIDDEN_CHARACTERS = /[\0-\x08\v\f\x0e-\x1f\u202a-\u202e\u2066-\u2069]/g;
const CONTROL_PICTURES = 0x2400;

/** Puts one visible character for each hidden one, so marks keep their places. */
export const showHidden = (text: string): string =>
  text.replace(HIDDEN_CHARACTERS, (hidden) =>
    hidden < ' ' ? String.fromCharCode(CONTROL_PICTURES + hidden.charCodeAt(0)) : '\ufffd',
  );
