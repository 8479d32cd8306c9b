/**
 * A tuple with one item replaced. An index that the tuple lacks changes nothing.
 *
 * @example
 * type Changed = ReplaceAt<['x', 'y', 'z'], 1, 'w'> // ['x', 'w', 'z']
 */
export type ReplaceAt<
  Items extends readonly unknown[],
  Index extends number,
  Item,
> = Index extends unknown
  ? {
      [Key in keyof Items]: number extends Index | Key
        ? Items[Key] | Item
        : Key extends `${Index}`
          ? Item
          : Items[Key]
    }
  : never
