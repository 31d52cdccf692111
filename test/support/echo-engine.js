/** Stands in for `launchEngine()`. It answers each call with its own parameters, and records each connection. */
export function echoEngine() {
  const engine = { connections: [], stopped: false, stop: async () => void (engine.stopped = true) };
  engine.connect = () => {
    const connection = { received: [], closed: false };
    engine.connections.push(connection);
    return {
      send(message) {
        connection.received.push(message);
        if (message.kind === 'call') connection.reply({ kind: 'result', id: message.id, result: message.params });
      },
      listen: (reply, die) => Object.assign(connection, { reply, die }),
      close: () => (connection.closed = true),
    };
  };
  return engine;
}
