import type { IncomingHttpHeaders } from 'node:http'
import { href } from 'route-contract'
import { contract, COVER_TYPES, type Book } from '../contract.js'
import { DEMO } from './accounts.js'
import { html, type Html } from './html.js'

const { api, pages, site } = contract
const asset = (name: string): string => href(site.asset, { params: { name } })

const documentOf = (title: string, head: Html, body: Html): string =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="icon" href="${asset('icon.svg')}" />
        ${head}
      </head>
      <body>
        ${body}
      </body>
    </html>`.source

const shopPage = (title: string, content: Html, script = html``): string =>
  documentOf(
    title,
    html`<link rel="stylesheet" href="${asset('style.css')}" />${script}`,
    html`<header>
        <a class="brand" href="${href(pages.books)}">The Bookshop</a>
        <nav aria-label="Main">
          <a href="${href(pages.books)}" data-tab="Shelf">Shelf</a>
          <a href="${href(pages.arrivals)}" data-tab="Arrivals">Arrivals</a>
          <a href="${href(pages.add)}" data-tab="Add">Add a book</a>
          <a href="${href(site.docs)}">API</a>
          <span id="account"></span>
        </nav>
      </header>
      <main>${content}</main>
      <footer>
        An example of route-contract. The books are kept in memory until the server stops. Try
        <a href="${href(site.oldBook, { params: { id: 3 } })}">an old URL</a> or
        <a href="/find?title=cat">a search</a>: both redirect.
      </footer>`,
  )

/** The single-page app. Its script finds the screen from the URL. */
export const appPage = shopPage(
  'The Bookshop',
  html`<noscript>
    <p>
      The shelf needs JavaScript. The
      <a href="${href(site.coverForm, { params: { id: 1 } })}">cover form</a> works without it.
    </p>
  </noscript>`,
  html`<script type="module" src="${asset('app.js')}"></script>`,
)

/** A plain HTML form, with no script. */
export function coverPage({ id, title, cover }: Book): string {
  const params = { id }
  const picture = cover?.version
    ? html`<img
        class="cover"
        src="${href(api.covers.show, { params, query: { version: cover.version } })}"
        alt="${cover.description}"
      />`
    : html`<div class="cover blank">No cover yet</div>`
  return shopPage(
    `Cover of ${title}`,
    html`<a class="back" href="${href(pages.book, { params })}">Back to the book</a>
      <article class="book">
        ${picture}
        <form
          method="post"
          action="${href(site.saveCover, { params })}"
          enctype="multipart/form-data"
        >
          <h1>Cover of ${title}</h1>
          <label
            >Image <small>PNG, JPEG or WebP, up to 500 kB</small>
            <input type="file" name="image" accept="${COVER_TYPES.join()}"
          /></label>
          <label
            >Description <input name="description" value="${cover?.description ?? ''}"
          /></label>
          <button>Save cover</button>
        </form>
      </article>`,
  )
}

/** The form goes back to `next`, the page that the reader was on. */
export const signInPage = (next?: string, problem = ''): string =>
  shopPage(
    'Sign in',
    html`<h1>Sign in</h1>
      <p>
        Anyone may read. To add and remove books, sign in as <b>${DEMO.name}</b> with the password
        <b>${DEMO.password}</b>.
      </p>
      <form method="post" action="${href(site.signIn, { query: { next } })}">
        <label>Name <input name="name" autocomplete="username" /></label>
        <label
          >Password <input name="password" type="password" autocomplete="current-password"
        /></label>
        <p class="issue" role="alert">${problem}</p>
        <button>Sign in</button>
      </form>`,
  )

export const problemPage = (message: string): string =>
  shopPage(
    'That did not work',
    html`<h1>That did not work</h1>
      <p role="alert">${message}</p>
      <p><a href="${href(pages.books)}">Browse the shelf</a></p>`,
  )

/** Whether a request comes from a browser's address bar, a link or a form. */
export const wantsPage = ({ accept = '' }: IncomingHttpHeaders): boolean =>
  accept.includes('text/html')

/**
 * What a browser gets in place of a JSON error. The app explains a bad URL itself; a form has no
 * script to do so.
 */
export const errorPage = (method: string, message: string): string =>
  method === 'GET' ? appPage : problemPage(message)

export const docsPage = documentOf(
  'The Bookshop API',
  html`<link rel="stylesheet" href="${asset('swagger-ui.css')}" />`,
  html`<main id="docs" data-url="${href(site.openApi)}"></main>
    <script src="${asset('swagger-ui-bundle.js')}"></script>
    <script>
      SwaggerUIBundle({ domNode: docs, url: docs.dataset.url, validatorUrl: null })
    </script>`,
)
