export interface Mailbox<Item> {
  post(item: Item): void;
  /** Replaces any earlier listener. */
  listen(listener: (item: Item) => void): void;
}

/** Queues posted items until there is a listener. */
export function createMailbox<Item>(): Mailbox<Item> {
  const waiting: Item[] = [];
  let deliver = (item: Item): void => void waiting.push(item);
  return {
    post: (item) => deliver(item),
    listen(listener) {
      deliver = listener;
      for (const item of waiting.splice(0)) listener(item);
    },
  };
}
