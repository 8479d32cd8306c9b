/** A TypeBox schema that has been through `withDefault`. */
export type WithDefault<Inner> = Inner & { '~default': true }
