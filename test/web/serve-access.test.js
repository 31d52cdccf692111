import { once } from 'node:events';
import { Server } from 'node:http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { eventually } from '../support/engine.js';
import { testServer } from './test-server.js';

/** Resolves with the socket, or with the status that refused it. */
function dial(address, options) {
  const socket = new WebSocket(address.replace('http', 'ws'), options);
  onTestFinished(() => socket.terminate());
  return new Promise((resolve) => {
    socket.on('open', () => resolve(socket)).on('error', ({ message }) => resolve(Number(message.slice(-3))));
  });
}

describe('requests', () => {
  test('the server listens on loopback alone', async () => {
    const listen = vi.spyOn(Server.prototype, 'listen');
    await testServer();
    expect(listen.mock.contexts[0].address().address).toBe('127.0.0.1');
    listen.mockRestore();
  });

  test('the holder of the token gets the window, under a strict policy and with no cookie', async () => {
    const { ask, token } = await testServer();
    const page = await ask('');
    expect(page).toMatchObject({ status: 200, body: '<p>page', headers: { 'x-content-type-options': 'nosniff' } });
    expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(page.headers['content-security-policy']).not.toContain('unsafe');
    expect(page.headers['set-cookie']).toBeUndefined();
    expect((await ask('assets/a.js')).headers['content-type']).toMatch(/^text\/javascript/);
    expect((await ask('api/launch')).body).toBe('{"paths":["/logs/a.log"]}');
    expect((await ask(`/${token}`)).headers.location).toBe(`/${token}/`);
  });

  test('every route refuses a missing, short, long or wrong token', async () => {
    const { ask, token, storedFiles } = await testServer();
    const routes = ['GET ', 'GET assets/a.js', 'GET api/launch', 'POST api/slice', 'PUT api/upload?name=a&modified=0'];
    for (const prefix of ['', `/${token.slice(0, -1)}`, `/${token}0`, `/${'0'.repeat(token.length)}`]) {
      for (const [method, route] of routes.map((line) => line.split(' '))) {
        const reply = await ask(`${prefix}/${route}`, { method });
        expect(reply.status, `${prefix}/${route}`).toBe(403);
        expect(JSON.stringify(reply)).not.toContain(token);
      }
    }
    expect(storedFiles()).toEqual([]);
  });

  test('a person at a wrong address is shown how to connect, as text', async () => {
    const { ask } = await testServer();
    const reply = await ask('/', { headers: { Accept: 'text/html' } });
    expect(reply.headers['content-type']).toMatch(/^text\/plain/);
    expect(reply.body).toContain('address that `kerf serve` printed');
  });

  test('nothing outside the window is handed out', async () => {
    const { ask } = await testServer();
    for (const route of [
      '../outside.txt',
      'assets/../../outside.txt',
      '%2e%2e/outside.txt',
      '..\\outside.txt',
      'assets',
      '%',
    ]) {
      expect((await ask(route)).status, route).toBe(404);
    }
    expect((await ask('', { method: 'DELETE' })).status).toBe(405);
  });

  test("two servers do not take each other's token", async () => {
    const [first, second] = [await testServer(), await testServer()];
    expect((await second.ask(`/${first.token}/`)).status).toBe(403);
    first.close();
    expect((await second.ask('')).status).toBe(200);
  });

  test('a port in use is named, with the way out', async () => {
    const { port } = await testServer();
    await expect(testServer({ port: Number(port) })).rejects.toThrow(new RegExp(`Port ${port} is in use.*--port 0`));
    await expect(testServer({ port: 70_000 })).rejects.toMatchObject({ kind: 'usage' });
  });
});

describe('Host and Origin, of requests and sockets alike', () => {
  test.each([
    ['a tunnel from another port', { Host: 'localhost:9', Origin: 'http://localhost:9' }, true],
    ['a tunnel over IPv6', { Host: '[::1]:9', Origin: 'http://[::1]:9' }, true],
    ['a foreign name', { Host: 'other.example' }, false],
    ['a name that only starts like loopback', { Host: '127.0.0.1.other.example:9' }, false],
    ['a name that only ends like loopback', { Host: 'notlocalhost:9' }, false],
    ['a foreign page', { Origin: 'http://other.example' }, false],
    ['a page on another local port', { Host: 'localhost:9', Origin: 'http://localhost:10' }, false],
    ['a page with no origin', { Origin: 'null' }, false],
  ])('%s', async (_title, headers, admitted) => {
    const { ask, url, engine } = await testServer();
    expect((await ask('api/launch', { headers })).status).toBe(admitted ? 200 : 403);
    expect(await dial(`${url}api/socket`, { headers })).toEqual(admitted ? expect.any(WebSocket) : 403);
    expect(engine.connections).toHaveLength(admitted ? 1 : 0);
  });
});

describe('the socket', () => {
  test('needs the token and its own route', async () => {
    const { url, port } = await testServer();
    expect(await dial(`http://127.0.0.1:${port}/api/socket`)).toBe(403);
    expect(await dial(`${url}api/other`)).toBe(404);
  });

  test('relays both ways, on a channel of its own that closes with it', async () => {
    const { url, engine } = await testServer();
    const [socket] = [await dial(`${url}api/socket`), await dial(`${url}api/socket`)];
    socket.send('{"kind":"cancel","id":1,"extra":true}');
    socket.send('{"kind":"call","id":2,"method":"listFolder","params":{"path":"/é"}}');
    const [reply] = await once(socket, 'message');
    expect(JSON.parse(reply)).toEqual({ kind: 'result', id: 2, result: { path: '/é' } });
    expect(engine.connections[0].received[0]).toEqual({ kind: 'cancel', id: 1 });
    socket.close();
    await expect.poll(() => engine.connections.map(({ closed }) => closed)).toEqual([true, false]);
  });

  test('gives a window that has stopped reading every answer, but only the newest states', async () => {
    const { url, engine } = await testServer();
    const socket = await dial(`${url}api/socket`);
    const [{ reply }] = engine.connections;
    const [states, name] = [400, 'x'.repeat(250_000)];
    // All in one turn, so the window reads nothing meanwhile.
    for (let revision = 1; revision <= states; revision++) {
      reply({ kind: 'event', event: { kind: 'log', state: { id: 1, name, revision } } });
      reply({ kind: 'event', event: { kind: 'alert', state: { id: 2, firings: revision } } });
      reply({ kind: 'result', id: revision, result: null });
    }
    const received = [];
    socket.on('message', (text) => received.push(JSON.parse(text)));
    socket.send('{"kind":"call","id":0,"method":"readSettings","params":null}');
    await eventually(() => expect(received.at(-1)).toEqual({ kind: 'result', id: 0, result: null }));

    const ofKind = (kind) => received.filter((message) => (message.event ?? message).kind === kind);
    expect(ofKind('result').map(({ id }) => id)).toEqual([...Array.from({ length: states }, (_, at) => at + 1), 0]);
    expect(ofKind('alert')).toHaveLength(states);
    expect(ofKind('log').length).toBeLessThan(states / 2);
    expect(ofKind('log').at(-1).event.state.revision).toBe(states);
  });

  test('closes when the engine stops', async () => {
    const { url, engine } = await testServer();
    const socket = await dial(`${url}api/socket`);
    engine.connections[0].die();
    expect((await once(socket, 'close'))[0]).toBe(1011);
  });

  test.each([
    ['text that is not JSON', 'hello', 1008],
    ['null', 'null', 1008],
    ['an unknown kind', '{"kind":"result","id":1}', 1008],
    ['an id that is no integer', '{"kind":"cancel","id":"1"}', 1008],
    ['a method that is no string', '{"kind":"call","id":1,"method":{},"params":null}', 1008],
    ['parameters that are no object', '{"kind":"call","id":1,"method":"openLog","params":7}', 1008],
    ['a binary frame', Buffer.from('{"kind":"cancel","id":1}'), 1008],
    ['an oversized message', ' '.repeat(5 << 20), 1009],
  ])('is closed by %s, which never reaches the engine', async (_title, message, code) => {
    const { url, engine, ask } = await testServer();
    const socket = await dial(`${url}api/socket`);
    socket.send(message);
    socket.send('{"kind":"cancel","id":2}');
    expect((await once(socket, 'close'))[0]).toBe(code);
    expect(engine.connections[0].received).toEqual([]);
    expect((await ask('')).status).toBe(200);
  });
});
