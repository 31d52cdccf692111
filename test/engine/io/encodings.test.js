import { appendFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { converterFor } from '../../../electron/engine/io/encoding/convert-text.ts';
import { connectEngine, eventually } from '../../support/engine.js';
import { longLog, readPath } from '../../support/read-path.js';
import { lines, scratch } from '../../support/scratch.js';

const logOf = (...messages) => lines(...messages.map((message, n) => `2026-03-01 10:00:0${n} INFO ${message}`));
const read = (bytes, options) => readPath(scratch().file('a.log', bytes), options);
const WIDE = logOf('Größe 😀 geändert', '接続に失敗しました');

test.each(
  ['UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'].flatMap((name) => [
    [name, true],
    [name, false],
  ]),
)('%s is known for certain (with a mark: %s), compressed or not', async (name, addBOM) => {
  const bytes = iconv.encode(WIDE, name, { addBOM });
  for (const variant of [bytes, gzipSync(bytes), Buffer.concat([Buffer.alloc(4096), bytes])])
    expect(await read(variant)).toMatchObject({ text: WIDE, encoding: { name, isGuess: false } });
});

const RUSSIAN = ['Не удалось подключиться к серверу', 'Пользователь вошёл в систему'];
const JAPANESE = ['データベースへの接続に失敗しました', 'ユーザーがログインしました'];
const POLISH = ['Nie udało się połączyć z bazą danych', 'Błąd: użytkownik już istnieje, proszę spróbować później'];
test.each([
  ['Windows-1252', ['Größe geändert für Café', 'coût: 12 € – “déjà vu” à 20°C']],
  ['Windows-1252', ['user José logged in']],
  ['Windows-1252', ['¿Conexión perdida? La operación falló', 'não foi possível, ação cancelada']],
  ['Windows-1250', POLISH],
  ['ISO-8859-2', POLISH],
  ['Windows-1250', ['Připojení k databázi se nezdařilo', 'Uživatel byl úspěšně přihlášen']],
  ['Windows-1254', ['Veritabanı bağlantısı başarısız oldu', 'Kullanıcı girişi yapıldı, işlem tamamlandı']],
  ['Windows-1251', RUSSIAN],
  ['KOI8-R', RUSSIAN],
  ['IBM866', RUSSIAN],
  ['Windows-1253', ['Η σύνδεση με τη βάση δεδομένων απέτυχε', 'Ο χρήστης συνδέθηκε στο σύστημα']],
  ['Windows-1255', ['החיבור למסד הנתונים נכשל', 'המשתמש התחבר למערכת בהצלחה']],
  ['Windows-1256', ['فشل الاتصال بقاعدة البيانات', 'تم تسجيل دخول المستخدم إلى النظام']],
  ['Shift_JIS', JAPANESE],
  ['EUC-JP', JAPANESE],
  ['GB18030', ['无法连接到数据库服务器', '用户登录成功，正在处理请求']],
  ['GB18030', ['user José 果监不贡']],
  ['Big5', ['無法連線到資料庫伺服器', '使用者登入成功，正在處理請求']],
  ['EUC-KR', ['데이터베이스 연결에 실패했습니다', '사용자가 로그인했습니다']],
])('%s is guessed, said to be a guess, and searched: %j', async (name, messages) => {
  const bytes = iconv.encode(logOf(...messages), name);
  const { text, encoding, sources } = await read(bytes);
  expect(encoding).toEqual({ name, isGuess: true });
  expect(text).toBe(logOf(...messages));
  expect(sources[0].detection.warnings).toContainEqual(
    expect.objectContaining({
      code: 'encoding-guessed',
      message: expect.stringContaining(`${name} is a guess`),
      data: { encoding: name },
    }),
  );
  const query = JSON.stringify(messages[0].slice(-6).toLowerCase());
  expect((await read(bytes, { query })).text).toBe(logOf(messages[0]));
});

test('a code page is read in place, and text that it cannot spell matches nothing', async () => {
  const { sources, text } = await read(Buffer.from(logOf('Café ?'), 'latin1'), { query: '接' });
  expect(sources[0].file.stats.ino).toBe(sources[0].origin.stats.ino);
  expect(text).toBe('');
});

test.each([
  ['windows-1252', 'Größe geändert'],
  ['shift_jis', JAPANESE[0]],
])('%s is found in a compressed log that is ASCII for a long way', async (name, message) => {
  const text = longLog(20_000) + logOf(message);
  expect((await read(gzipSync(iconv.encode(text, name)))).text === text).toBe(true);
});

test.each([
  ['among ASCII', logOf('bad \xff\xfe bytes', 'fine')],
  ['of a TLS greeting', logOf('request \xfc\x03\x03\x9a\xd1\x7f\xe2\x88\xb7\xc0\xf5\x81\xa4 refused', 'fine')],
  ['among UTF-8', logOf('Gr\xc3\xb6\xc3\x9fe', 'caf\xe9')],
  ['of a character cut in half', logOf('cut \xe2\x82', 'fine')],
])('invalid bytes %s leave a log UTF-8 and byte-exact', async (_, latin1) => {
  const bytes = Buffer.from(latin1, 'latin1');
  expect(await read(bytes)).toMatchObject({ bytes, encoding: { name: 'UTF-8' } });
});

test('a named encoding is obeyed, and an unknown one refused', async () => {
  const text = logOf('Größe');
  for (const encoding of ['cp850', 'latin1', 'macintosh', 'iso-8859-16', 'utf16', 'UTF-8'])
    expect(await read(iconv.encode(text, encoding), { encoding })).toMatchObject({
      text,
      encoding: { isGuess: false },
    });
  await expect(read(text, { encoding: 'klingon' })).rejects.toMatchObject({ kind: 'usage' });
});

test('CR ends lines, in any encoding, unless it redraws a progress bar', async () => {
  const text = logOf('Café at 10%', 'Größe at 20%', 'done');
  for (const name of ['utf8', 'latin1', 'utf16'])
    expect((await read(iconv.encode(text.replaceAll('\n', '\r'), name))).text).toBe(text);
  const bar = Array.from({ length: 100 }, (_, n) => `get ${n}% [00:00:01<00:00:09]`).join('\r');
  for (const kept of [logOf(bar, 'done'), `2026-03-01 10:00:00 INFO ${bar}`, text.replaceAll('\n', '\r\n')])
    expect((await read(kept)).text).toBe(kept);
});

test.each(['UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'GB18030'])('%s converts alike wherever it is cut', async (name) => {
  const bytes = iconv.encode('a😀\r\né\r中\r', name, { addBOM: name.startsWith('UTF') });
  const convert = await converterFor(name, 'returns');
  expect(Buffer.concat([...bytes].map((byte) => convert(Buffer.of(byte)))).toString()).toBe('a😀\né\n中\n');
});

test('a UTF-16 file is followed from empty, through half a character and a rewrite', async () => {
  const engine = connectEngine();
  const path = scratch().file('a.log', '');
  const log = await engine.openLog(path);
  const view = await engine.openView(log);
  const shows = (...messages) =>
    eventually(async () => expect((await engine.allRows(view)).map((row) => row.message)).toEqual(messages));
  const bytes = iconv.encode(logOf('één', 'twee 😀'), 'utf16le', { addBOM: true });
  appendFileSync(path, bytes.subarray(0, -5));
  await shows('één', 'twee ');
  appendFileSync(path, bytes.subarray(-5));
  await shows('één', 'twee 😀');
  expect(engine.state(log).warnings).toEqual([]);
  writeFileSync(path, iconv.encode(logOf('drie'), 'utf16le'));
  await shows('drie');
  await eventually(() => expect(engine.state(log).sources[0].encoding).toBe('UTF-16LE'));
});
