/** A list that features add to while their modules load, so that its reader need not know them. */
export class Registry<Item> {
  readonly #entries: { item: Item; order: number }[] = [];
  #items: readonly Item[] = [];

  /** By rising `order`, and otherwise as they were added. */
  get items(): readonly Item[] {
    return this.#items;
  }

  add(item: Item, { order } = { order: 0 }): void {
    this.#entries.push({ item, order });
    this.#items = this.#entries.toSorted((one, other) => one.order - other.order).map((entry) => entry.item);
  }
}
