/** Control characters other than tabs and line ends, and the bidirectional controls that reorder text. */
const HIDDEN_CHARACTERS = /[\0-\x08\v\f\x0e-\x1f\u202a-\u202e\u2066-\u2069]/g;
const CONTROL_PICTURES = 0x2400;

/** Replaces each hidden character with one visible character, so match offsets stay valid. */
export const showHidden = (text: string): string =>
  text.replace(HIDDEN_CHARACTERS, (hidden) =>
    hidden < ' ' ? String.fromCharCode(CONTROL_PICTURES + hidden.charCodeAt(0)) : '\ufffd',
  );
