/** As `Partial`, but a property may be `undefined` under `exactOptionalPropertyTypes` too. */
export type Loosely<Options> = { [Key in keyof Options]?: Options[Key] | undefined }
