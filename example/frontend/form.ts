import { RouteError } from 'route-contract'
import { h } from './dom.js'

/** A labelled input with a place for its issues. Its name is its key in the request's body. */
export function field(
  label: string,
  name: string,
  properties: Partial<HTMLInputElement> = {},
  hint = '',
): HTMLElement {
  const input = h('input', { name, ...properties })
  input.setAttribute('aria-describedby', `${name}-issue`)
  return h(
    'div',
    {},
    h('label', {}, `${label} `, h('small', {}, hint), input),
    h('p', { id: `${name}-issue`, className: 'issue' }),
  )
}

/**
 * A form that leaves all checking to the server, and shows each issue of a refusal beside its
 * field.
 */
export function form(
  fields: HTMLElement[],
  action: string,
  submit: (data: FormData) => Promise<void>,
): HTMLFormElement {
  const alert = h('p', { className: 'issue', role: 'alert' })
  const button = h('button', {}, action)
  const element = h('form', { noValidate: true }, ...fields, alert, button)

  function showIssues(error: unknown): void {
    const issues = error instanceof RouteError ? (error.issues ?? []) : []
    for (const input of element.querySelectorAll('input')) {
      const messages = issues
        .filter(({ path }) => path[0] === input.name)
        .map(({ message }) => message)
      input.ariaInvalid = messages.length ? 'true' : null
      element.querySelector(`#${input.name}-issue`)!.textContent = [...new Set(messages)].join('; ')
    }
    const first = element.querySelector<HTMLElement>('[aria-invalid]')
    first?.focus()
    alert.textContent = error instanceof Error && !first ? error.message : ''
  }

  element.onsubmit = async (event) => {
    event.preventDefault()
    button.disabled = true
    showIssues(undefined)
    await submit(new FormData(element)).catch(showIssues)
    button.disabled = false
  }
  return element
}
