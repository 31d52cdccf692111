import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { amongExampleLogs } from './example-logs.js';
import { blocksIn } from './pages.js';

/** Rules are only ever checked, so nothing is sent. */
const env = {
  SLACK_WEBHOOK: 'http://127.0.0.1:9/hook',
  SMTP_PASSWORD: 'made-up',
  SNMP_AUTH: 'made-up-auth',
  SNMP_PRIVACY: 'made-up-privacy',
};

const ruleWith = (notify) => stringify({ version: 1, rules: [{ name: 'example', sources: ['app.log'], notify }] });

const isRedactionRules = ({ text }) => /^expressions:/m.test(text);

test.each(blocksIn('yaml').filter(isRedactionRules))('the redaction rules in $path', ({ text }) => {
  const kerf = amongExampleLogs();
  kerf.file('redaction.yaml', text);
  kerf.file('visit.log', 'patientId=70412 EMP-123456\n');
  const { stdout } = kerf.run(['slice', 'visit.log', '--redact'], { env: { KERF_HOME: kerf.folder } });
  expect(stdout).toMatch(/^patientId=secret-\w{10} EMP-secret-\w{10}\n$/);
});

test.each(blocksIn('yaml').filter((block) => !isRedactionRules(block)))('YAML example %#, in $path', ({ text }) => {
  const kerf = amongExampleLogs();
  const content = parse(text);
  const isChannels = Array.isArray(content);
  kerf.file('example.yaml', isChannels ? ruleWith(content) : text);
  const isRules = isChannels || 'rules' in content;
  const args = isRules ? ['watch', 'example.yaml', '--check'] : ['formats', 'example.yaml'];
  const { status, stdout, stderr } = kerf.run(args, { env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(isRules ? /^ {2}notify /m : /samples? pass/);
});

test('a mistake has the exit status that the manual gives', () => {
  const kerf = amongExampleLogs();
  kerf.file('wrong.yaml', 'version: 1\n');
  expect(kerf.run(['formats', 'wrong.yaml']).status).toBe(1);
  expect(kerf.run(['watch', 'wrong.yaml', '--check']).status).toBe(1);
});
