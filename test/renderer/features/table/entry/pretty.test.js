import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildTree, listRows, textToCopy } from '../../../../../renderer/features/table/entry/field-tree.ts';
import { wordsIn } from '../../../../../renderer/features/table/entry/pretty/highlighted-words.ts';
import { indentJson } from '../../../../../renderer/features/table/entry/pretty/indent-json.ts';
import { indentSql } from '../../../../../renderer/features/table/entry/pretty/indent-sql.ts';
import { indentXml } from '../../../../../renderer/features/table/entry/pretty/indent-xml.ts';
import { splitText } from '../../../../../renderer/features/table/entry/pretty/split-text.ts';
import { splitTrace } from '../../../../../renderer/features/table/entry/pretty/stack-frames.ts';

test('JSON keeps its digits, escapes and repeated keys', () => {
  const json = String.raw`{"id":9223372036854775807,"id":1.10,"e":1E400,"s":"\u00e9, {","none":[]}`;
  expect(indentJson(`got ${json} back`, 4)).toEqual({
    end: 4 + json.length,
    pretty: '{\n  "id": 9223372036854775807,\n  "id": 1.10,\n  "e": 1E400,\n  "s": "\\u00e9, {",\n  "none": []\n}',
  });
  for (const broken of ['{"a":1', '{"a":1,}', '{"a":/* b */1}', '{"a":[1}}', '['.repeat(99) + ']'.repeat(99)])
    expect(indentJson(broken, 0), broken).toBeNull();
});

test('any JSON is indented as JSON.stringify indents it', () => {
  const holds = (value) =>
    void expect(indentJson(JSON.stringify([value]), 0).pretty).toBe(JSON.stringify([value], null, 2));
  fc.assert(fc.property(fc.jsonValue({ maxDepth: 5 }), holds), { seed: 1 });
});

test('XML keeps its text, mixed content and attributes as they were written', () => {
  const children = [
    '<b x="1 > 0">  two  spaces </b>',
    '<p>a <i>b</i> c</p>',
    '<c><![CDATA[<d> ]]></c>',
    '<e> </e>',
    '<f g="/"/>',
    '<!-- <h> -->',
    '<k xml:space="preserve"> <l/> </k>',
  ];
  expect(indentXml(`<a>${children.join('')}</a> sent`, 0).pretty).toBe(`<a>\n  ${children.join('\n  ')}\n</a>`);
  for (const broken of ['<a><b></a></b>', '<a><b/>', '<a>1 < 2</a>']) expect(indentXml(broken, 0), broken).toBeNull();
});

test('SQL keeps its literals, case and parameters, or is left alone', () => {
  expect(indentSql("select `a b`, 9223372036854775807 from t where s = 'x  ''y''' and n>? -- took  3ms")).toBe(
    "select\n  `a b`,\n  9223372036854775807\nfrom\n  t\nwhere\n  s = 'x  ''y'''\n  and n > ? -- took  3ms",
  );
  expect(indentSql('SELECT [two  words] FROM t')).toBe('SELECT\n  [two  words]\nFROM\n  t');
  expect(indentSql("SELECT a FROM t WHERE s = 'cut of")).toBeNull();
});

test.each([
  ['Could not select a node from the pool, since all of them are busy', ['plain']],
  [
    'Running SELECT id, name FROM users WHERE data = \'{"a":"some long enough value to be laid out"}\'',
    ['plain', 'sql'],
  ],
  ['body {"query":"SELECT id, name FROM users WHERE id = 1 LIMIT 10"} sent', ['plain', 'data', 'plain']],
  ['List<String> in <init> of {"a":1}', ['plain']],
  ['failed\n\tat com.shop.A.b(A.java:1)\n\tat java.util.C.d(C.java:2)', ['plain', 'trace', 'trace']],
])('the parts of %s add up to it', (text, kinds) => {
  const parts = splitText(text);
  expect(parts.map(({ kind }) => kind)).toEqual(kinds);
  expect(parts.map((part) => part.text).join('')).toBe(text);
});

test.each([
  ['Java', '\tat com.shop.Cart.pay(Cart.java:7)\n', '\tat java.base/java.lang.Thread.run(Thread.java:833)\n'],
  ['Logback', '\tat com.shop.Cart.pay(Cart.java:7) ~[app.jar:1]\n', '\tat org.apache.A.b(A.java:1) ~[a.jar:2]\n'],
  ['.NET', '   at Shop.Cart.Pay() in C:\\Cart.cs:line 7\n', '   at System.Threading.Tasks.Task.Wait()\n'],
  ['Node', '    at pay (/app/cart.js:7:3)\n', '    at next (/app/node_modules/express/route.js:1:2)\n'],
  [
    'Python',
    '  File "/app/cart.py", line 7, in pay\n    go()\n',
    '  File "/v/site-packages/a.py", line 1, in b\n    c()\n    ^^^\n',
  ],
  [
    'Go',
    'main.pay()\n\t/app/cart.go:7 +0x1d\n',
    'net/http.serve(0x1)\n\t/usr/local/go/src/net/http/server.go:1 +0x2\n',
  ],
  ['PHP', '#0 /app/Cart.php(7): pay()\n', '#1 /app/vendor/a/B.php(1): c()\n'],
  ['Ruby', "/app/cart.rb:7:in `pay'\n", "/usr/gems/rack/a.rb:1:in `call'\n"],
])('library frames of %s are told from the program’s own', (_name, own, library) => {
  const runs = splitTrace(`Error\n${own}${library}${library}Done`);
  expect(runs.map(({ lines, libraryFrames }) => [lines.join(''), libraryFrames])).toEqual([
    [`Error\n${own}`, 0],
    [library + library, 2],
    ['Done', 0],
  ]);
});

test('fields form a tree by their dots and their JSON, in which every digit is kept', () => {
  const items = '[{"id":9223372036854775807,"name":"a \\"b\\""}]';
  const tree = buildTree(Object.entries({ 'a.b.c': 1, 'x.y': 2, 'a.b.d': 3, a: 4, items }));
  const drawn = (closed, search) =>
    listRows(tree, new Set(closed), search).map(({ node, depth }) => ' '.repeat(depth) + node.label);
  expect(drawn([], '')).toEqual(['a.b', ' c', ' d', 'x.y', 'a', 'items', ' [0]', '  id', '  name']);
  expect(drawn([tree[0].id, tree[3].id], '')).toEqual(['a.b', 'x.y', 'a', 'items']);
  expect(drawn([tree[3].id], '5807')).toEqual(['items', ' [0]', '  id']);
  expect(tree.map(textToCopy)).toEqual(['a.b.c=1\na.b.d=3', '2', '4', items]);
  expect(tree[3].children[0].children.map(textToCopy)).toEqual(['9223372036854775807', 'a "b"']);
});

test('a JSON number is shown as it was written, unless two spellings fit', () => {
  const raw = String.raw`{"a":{"price": 1.10},"rate":1.1,"msg":"{\"big\":1e3}","x":{"n":2.0},"y":{"n":2.00}}`;
  const fields = Object.entries({ 'a.price': 1.1, rate: 1.1, big: 1000, 'x.n': 2, unitprice: 1.1 });
  expect(buildTree(fields, raw).map(textToCopy)).toEqual(['1.10', '1.1', '1e3', '2', '1.1']);
});

test('highlighted words keep their place in a part of the text, and are found again once it is indented', () => {
  const value = { text: 'id id {"id":1}', words: [[3, 5, 'red']] };
  expect(wordsIn(value, 'id id ', 0)).toEqual([[3, 5, 'red']]);
  expect(wordsIn(value, 'd {', 4)).toEqual([[-1, 1, 'red']]);
  expect(wordsIn(value, '{\n  "id": 1\n}', undefined)).toEqual([[5, 7, 'red']]);
});
