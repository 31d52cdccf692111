// The licences of the packages whose code or fonts a bundle holds: checked, and written beside it.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { ROOT } from './project.mjs';

export const NOTICES = 'THIRD-PARTY-NOTICES.txt';

/** These ask for no more than a notice. The last is for fonts. */
const PERMITTED = ['MIT', 'MIT-0', 'ISC', '0BSD', 'BSD-2-Clause', 'BSD-3-Clause', 'Apache-2.0', 'OFL-1.1'];

const PACKAGE_FOLDER = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** A package may say "MIT" and ship no text. Its credits are then those at the head of its code. */
function standardNotice(folder, { name, license, author, main = 'index.js' }) {
  // Some packages of AWS's SDK leave out the licence file that they share with the rest of it.
  if (name.startsWith('@aws-sdk/') && license === 'Apache-2.0')
    return readFileSync(join(ROOT, 'node_modules/@aws-sdk/core/LICENSE'), 'utf8').trim();
  if (license !== 'MIT') throw new Error(`The package ${name} is bundled, but comes without the text of its licence.`);
  const credits = /^\s*\/\*[^]*?\*\//.exec(
    readFileSync(createRequire(import.meta.url).resolve(join(folder, main)), 'utf8'),
  )?.[0];
  const terms = /^Permission is[^]*/m.exec(readFileSync(join(ROOT, 'LICENSE'), 'utf8'))[0];
  return `${credits ?? `Copyright (c) ${author?.name ?? author ?? `the authors of ${name}`}`}\n\n${terms}`.trim();
}

function noticeOf(folder) {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const { name, version, license } = manifest;
  if (!license?.split(' AND ').every((part) => PERMITTED.includes(part))) {
    throw new Error(
      `The package ${name} is bundled, but its licence (${license ?? 'none'}) is not among ${PERMITTED.join(', ')}. ` +
        'Use another package, or read the licence and add it in build/notices.mjs.',
    );
  }
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return `${name} ${version} (${license})\n\n${texts.join('\n\n') || standardNotice(folder, manifest)}\n`;
}

/** Many packages of one family have the same long licence, which is then printed once. */
function withoutRepeats(notices) {
  const firstWithText = new Map();
  return notices.map((notice) => {
    const [title] = notice.split('\n', 1);
    const text = notice.slice(title.length);
    if (firstWithText.has(text)) return `${title}\n\nThe same text as for ${firstWithText.get(text)}, above.\n`;
    firstWithText.set(text, title);
    return notice;
  });
}

/** `output` is the bundler's list of chunks and assets, whose relative paths start at `base`. */
export function writeNotices(folder, output, base) {
  const packages = output
    .flatMap((file) => file.moduleIds ?? file.originalFileNames)
    .filter((path) => !path.startsWith('\0'))
    .flatMap((path) => PACKAGE_FOLDER.exec(resolve(base, path).replaceAll('\\', '/')) ?? []);
  const notices = [...new Set([...new Set(packages)].map(noticeOf))].sort();
  const heading = 'The files in this folder hold parts of the following packages.\n';
  writeFileSync(join(folder, NOTICES), [heading, ...withoutRepeats(notices)].join(`\n${'='.repeat(80)}\n`));
}
