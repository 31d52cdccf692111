import { expect, test } from 'vitest';
import { likeliestId, likeliestIdOf } from '../../../shared/query/id-fields.ts';

test.each([
  [['error.stack_trace', 'agent.id', 'trace.id'], 'trace.id'],
  [['backtrace', 'stackTrace', 'ctx', 'freq', 'pid'], 'pid'],
  [['container.id', 'cloud.account.id', 'user.id'], 'user.id'],
  [['session', 'x-request-id'], 'x-request-id'],
  [['spanId', 'TraceID'], 'TraceID'],
  [['valid', 'android'], undefined],
])('of %j the id is %s', (names, id) => expect(likeliestId(names)).toBe(id));

test('a value that is text or stands for none is no id', () => {
  const fields = { trace: 'Error\n at a', request: 'GET / HTTP/1.1', trace_id: '0000', request_id: '-', job_id: 7 };
  expect(likeliestIdOf(Object.entries(fields))).toBe('job_id');
});
