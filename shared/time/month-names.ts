// Each language's short and long names, with the inflected forms that dates use.
const NAMES = [
  'jan january januar jänner jän janv janvier ene enero gen gennaio janeiro januari sty stycznia styczeń led ledna tammi tammikuuta ian ianuarie január oca ocak янв января январь',
  'feb february februar fév févr février fev fevr fevrier febrero febbraio fevereiro februari febr lut lutego luty úno února helmi helmikuuta februarie február şub şubat фев февр февраля февраль',
  'mar march mär märz mrz maerz mars marzo março mrt maart marts marca marzec bře března maalis maaliskuuta mart martie márc március мар март марта',
  'apr april avr avril abr abril aprile kwi kwietnia kwiecień dub dubna huhti huhtikuuta aprilie ápr április nis nisan nİs nİsan апр апреля апрель',
  'may mai mayo mag maggio maio mei maj maja kvě května touko toukokuuta máj május mayıs mayis май мая',
  'jun june juni juin junio giu giugno junho cze czerwca czerwiec čvn června kesä kesäkuuta iun iunie jún június haz haziran hazİran июн июня июнь',
  'jul july juli juil juill juillet julio lug luglio julho lip lipca lipiec čvc července heinä heinäkuuta iul iulie júl július tem temmuz июл июля июль',
  'aug august août aoû aout ago agosto augustus augusti sie sierpnia sierpień srp srpna elo elokuuta augusztus ağu ağustos авг августа август',
  'sep sept september septembre septiembre set settembre setembro wrz września wrzesień zář září syys syyskuuta septembrie szept szeptember eyl eylül сен сент сентября сентябрь',
  'oct october okt oktober octobre octubre ott ottobre out outubro paź października październik říj října loka lokakuuta octombrie október eki ekim ekİ ekİm окт октября октябрь',
  'nov november novembre noviembre novembro lis listopada listopad listopadu marras marraskuuta noiembrie kas kasım kasim ноя нояб ноября ноябрь',
  'dec december dez dezember déc décembre decembre dic diciembre dicembre dezembro des desember gru grudnia grudzień pro prosince joulu joulukuuta decembrie ara aralık aralik дек декабря декабрь',
];

const mix = (key: number, code: number): number => (Math.imul(key, 131) + code) & 0x3fffffff;

/** Any run of non-ASCII bytes in a Latin name hashes as this one code, so that its case and encoding do not matter. */
const ACCENTED = 1;
const isCyrillic = (code: number): boolean => code >= 0x410 && code <= 0x44f;

let months: Map<number, number> | undefined;

function buildTable(): Map<number, number> {
  const table = new Map<number, number>();
  for (const [index, names] of NAMES.entries()) {
    for (const name of names.split(' ')) {
      let key = 0;
      let previous = 0;
      for (let i = 0; i < name.length; i++) {
        const letter = name.charCodeAt(i);
        const code = letter < 0x80 || isCyrillic(letter) ? letter : ACCENTED;
        if (code !== ACCENTED || previous !== ACCENTED) key = mix(key, code);
        previous = code;
      }
      table.set(key, index + 1);
    }
  }
  return table;
}

const isLetter = (byte: number): boolean => ((byte | 32) - 97) >>> 0 < 26 || byte >= 0x80;

/** No month or weekday has a longer name, and a pattern may try a timestamp at every byte of a huge word. */
const LONGEST_NAME_BYTES = 64;

export function endOfLetters(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  const limit = Math.min(end, start + LONGEST_NAME_BYTES);
  while (i < limit && isLetter(bytes[i]!)) i++;
  return i;
}

/** Austria's Jän and Hungary's jún, which differ in their accented letter alone. */
const JANUARY_OR_JUNE = mix(mix(mix(0, 106), ACCENTED), 110);

let lastKey = -1;
let lastMonth = 0;

/** The month, from 1, that the word in `bytes[start, end)` names; 0 if none. */
export function monthNamed(bytes: Uint8Array, start: number, end: number): number {
  let key = 0;
  let previous = 0;
  for (let i = start; i < end; i++) {
    const byte = bytes[i]!;
    let code = byte < 0x80 ? byte | 32 : ACCENTED;
    if ((byte === 0xd0 || byte === 0xd1) && i + 1 < end) {
      const letter = ((byte & 31) << 6) | (bytes[++i]! & 63);
      code = letter < 0x430 ? letter + 32 : letter;
    }
    if (code !== ACCENTED || previous !== ACCENTED) key = mix(key, code);
    previous = code;
  }
  if (key === JANUARY_OR_JUNE) return (bytes[end - 2]! & 31) === (0xfa & 31) ? 6 : 1;
  if (key !== lastKey) {
    lastKey = key;
    lastMonth = (months ??= buildTable()).get(key) ?? 0;
  }
  return lastMonth;
}
