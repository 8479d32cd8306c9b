/** Markup that is safe to send. */
export class Html {
  constructor(readonly source: string) {}
}

const escape = (value: Html | string | number): string =>
  value instanceof Html
    ? value.source
    : String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)

/** A template in which every value stays text, unless it is itself such a template. */
export const html = (parts: TemplateStringsArray, ...values: (Html | string | number)[]): Html =>
  new Html(String.raw({ raw: parts }, ...values.map(escape)))
