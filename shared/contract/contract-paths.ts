import type { PathPatternToTemplateLiteral } from '../pattern/types/interpolated-route.js'
import type { RouteMark, RoutesOf } from './define-contract.js'

/**
 * The union of a contract's patterns.
 *
 * @example
 * type Pattern = RoutePatterns<typeof contract> // '/' | '/books' | '/books/:id'
 */
export type RoutePatterns<Routes> =
  RoutesOf<Routes> extends { path: infer Pattern extends string } ? Pattern : never

/**
 * The union of the paths that a contract's routes can build, as template literals.
 *
 * @example
 * type Path = RoutePaths<typeof contract> // '/' | '/books' | `/books/${string}`
 */
export type RoutePaths<Routes> = PathPatternToTemplateLiteral<RoutePatterns<Routes>>

type NamesUnder<Routes, Head extends string, Key = keyof Routes> = string extends keyof Routes
  ? `${Head}${string}`
  : Key extends keyof Routes & (string | number)
    ? Routes[Key] extends RouteMark | string
      ? `${Head}${Key}`
      : NamesUnder<Routes[Key], `${Head}${Key}.`>
    : never

/**
 * The union of a contract's route names.
 *
 * @example
 * type Name = RouteNames<typeof contract> // 'home' | 'books.list' | 'books.show'
 */
export type RouteNames<Routes> = NamesUnder<Routes, ''>
