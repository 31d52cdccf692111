/** Yields the items, and a tick at each interval. `Promise.race` would leak at every tick of a long silence. */
export async function* withTicks<Item>(
  items: AsyncGenerator<Item>,
  milliseconds: number,
): AsyncGenerator<Item | 'tick'> {
  const due = { tick: false, item: false };
  let wake = (): void => {};
  const note = (event: keyof typeof due) => (): void => {
    due[event] = true;
    wake();
  };
  const ticker = setInterval(note('tick'), milliseconds);
  try {
    for (;;) {
      const pending = items.next();
      due.item = false;
      pending.then(note('item'), note('item'));
      while (due.tick || !due.item) {
        if (!due.tick) await new Promise<void>((resolve) => (wake = resolve));
        if (!due.tick) continue;
        due.tick = false;
        yield 'tick';
      }
      const next = await pending;
      if (next.done) return;
      yield next.value;
    }
  } finally {
    clearInterval(ticker);
    void items.return(undefined).catch(() => {});
  }
}
