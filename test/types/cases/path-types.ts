import type {
  EncodeURIComponent,
  GetMatchingPathPattern,
  GetMatchingPathPatternLax,
  Group,
  InterpolatedRoute,
  Join,
  MatchesPathPattern,
  MatchesPathPatternLax,
  MergeIntersection,
  NoExtraPathSegments,
  PathPatternParams,
  PathPatternToTemplateLiteral,
  Replace,
  ReplaceAt,
  RouteNames,
  RoutePaths,
  RoutePatterns,
  Slice,
  Split,
} from 'route-contract'
import { same } from './same.js'
import type { contract } from './shop.js'

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
type Thirty =
  '/s0/:p0/s1/:p1/s2/:p2/s3/:p3/s4/:p4/s5/:p5/s6/:p6/s7/:p7/s8/:p8/s9/:p9/s10/:p10/s11/:p11/s12/:p12/s13/:p13/s14/:p14'

// @ts-expect-error got: "a"; wanted: string
same<'a', string>(true)

same<Split<'x/y/z', '/'>, ['x', 'y', 'z']>(true)
same<Split<'', '/'>, []>(true)
same<Split<'x', '/'>, ['x']>(true)
same<Split<'/x/', '/'>, ['', 'x', '']>(true)
same<Split<'xy', ''>, ['x', 'y']>(true)
same<Split<'a/b' | 'c', '/'>, ['a', 'b'] | ['c']>(true)
same<Split<string, '/'>, string[]>(true)
same<Split<Thirty, '/'>['length'], 31>(true)

same<Join<['x', 'y'], '/'>, 'x/y'>(true)
same<Join<[], '/'>, ''>(true)
same<Join<readonly ['', 'x', 1], '/'>, '/x/1'>(true)
same<Join<['a' | 'b', string], '/'>, `a/${string}` | `b/${string}`>(true)
same<Join<string[], '/'>, string>(true)
same<Join<['a', ...string[]], '/'>, `a${string}`>(true)
same<Join<Split<Thirty, '/'>, '/'>, Thirty>(true)

same<Slice<['x', 'y', 'z'], 1, 2>, ['y']>(true)
same<Slice<['x', 'y', 'z'], 1>, ['y', 'z']>(true)
same<Slice<['x', 'y', 'z'], -2>, ['y', 'z']>(true)
same<Slice<readonly ['x', 'y', 'z'], 0, -1>, ['x', 'y']>(true)
same<Slice<['x', 'y', 'z'], -9, 9>, ['x', 'y', 'z']>(true)
same<Slice<['x', 'y', 'z'], 2, 1>, []>(true)
same<Slice<['x', 'y', 'z'], 1 | 2>, ['y', 'z'] | ['z']>(true)
same<Slice<['x', 'y'], number>, ('x' | 'y')[]>(true)
same<Slice<string[], 1>, string[]>(true)

same<ReplaceAt<['x', 'y', 'z'], 1, 'w'>, ['x', 'w', 'z']>(true)
same<ReplaceAt<['x'], 3, 'w'>, ['x']>(true)
same<ReplaceAt<['x', 'y'], 0 | 1, 'w'>, ['w', 'y'] | ['x', 'w']>(true)
same<ReplaceAt<['x'], number, 'w'>, ['x' | 'w']>(true)
same<ReplaceAt<string[], 0, 1>, (string | 1)[]>(true)

same<Replace<'u/[P]/[P]', '[P]', string>, `u/${string}/${string}`>(true)
same<Replace<'aa' | 'b', 'a', 'aa'>, 'aaaa' | 'b'>(true)
same<Replace<'a', '', 'x'>, 'a'>(true)
same<Replace<string, 'a', 'b'>, string>(true)

same<MergeIntersection<{ a: 1 } & { b: 2 }>, { a: 1; b: 2 }>(true)
same<MergeIntersection<({ a: 1 } | { c: 3 }) & { b?: 2 }>, { a: 1; b?: 2 } | { c: 3; b?: 2 }>(true)

same<PathPatternParams<'/shops/:shopId/books/:id'>, { shopId: string; id: string }>(true)
same<PathPatternParams<'/about'>, {}>(true)
same<PathPatternParams<'/s/:q?'>, { q?: string }>(true)
same<PathPatternParams<'/f/*path'>, { path: string }>(true)
same<PathPatternParams<'/f/:name.:ext/:id::cancel'>, { name: string; ext: string; id: string }>(
  true,
)
same<PathPatternParams<'/:a' | '/:b'>, { a: string } | { b: string }>(true)
same<PathPatternParams<string>, Record<string, string | undefined>>(true)
same<PathPatternParams<Thirty>['p14'], string>(true)

same<PathPatternToTemplateLiteral<'/a/:id/b/:id'>, `/a/${string}/b/${string}`>(true)
same<PathPatternToTemplateLiteral<'/'>, '/'>(true)
same<PathPatternToTemplateLiteral<'/s/:q?'>, '/s' | `/s/${string}`>(true)
same<
  PathPatternToTemplateLiteral<'/f/*path' | '/v:major.:minor::x'>,
  `/f/${string}` | `/v${string}.${string}:x`
>(true)
same<PathPatternToTemplateLiteral<'/a b/café'>, `/a%20b/caf%${string}`>(true)
same<PathPatternToTemplateLiteral<string>, string>(true)

same<MatchesPathPattern<'/a/1', '/a/:id'>, true>(true)
same<MatchesPathPattern<'/a', '/a'>, true>(true)
same<MatchesPathPattern<`/a/${string}`, '/a/:id/b'>, true>(true)
same<MatchesPathPattern<string, '/a/:id'>, true>(true)
same<MatchesPathPattern<'', '/a'>, false>(true)
same<MatchesPathPattern<'/c', '/a'>, false>(true)
same<MatchesPathPattern<'/a/1/x', '/a/:id'>, false>(true)
same<MatchesPathPattern<`/a/${string}`, '/a/new'>, true>(true)
same<MatchesPathPattern<`/a/${string}`, '/b/:id'>, false>(true)
same<MatchesPathPattern<`/a/${string}/c`, '/a/:id/b'>, false>(true)
same<MatchesPathPattern<`/a/${string}.json`, '/a/b/c.xml'>, false>(true)
same<MatchesPathPattern<`/a/x${string}`, '/a/y/z'>, false>(true)
same<MatchesPathPattern<`/a/${number}`, '/a/:id/b'>, false>(true)
same<MatchesPathPattern<`/f/${string}`, '/f/:name.:ext'>, true>(true)
same<MatchesPathPattern<`${string}/b`, '/a/:id/b'>, true>(true)
same<MatchesPathPattern<'/a' | '/c', '/a'>, boolean>(true)
same<MatchesPathPattern<string, Thirty>, true>(true)

same<MatchesPathPatternLax<'/1', '/:id'>, true>(true)
same<MatchesPathPatternLax<'/a/1/b', '/a/:id/b'>, true>(true)
same<MatchesPathPatternLax<'/', '/:id'>, false>(true)
same<MatchesPathPatternLax<'/1/', '/:id'>, false>(true)
same<MatchesPathPatternLax<'/1/b', '/:id'>, false>(true)
same<MatchesPathPatternLax<'/a', '/a/:id'>, false>(true)
same<MatchesPathPatternLax<`/a/${string}`, '/a/:id/b'>, false>(true)
same<MatchesPathPatternLax<`/a/${string}/b`, '/a/:id/b'>, true>(true)
same<MatchesPathPatternLax<`/a/${number}`, '/a/:id'>, true>(true)
same<MatchesPathPatternLax<string, '/a/:id'>, false>(true)
same<MatchesPathPatternLax<'/' | '/en', '/:lang?'>, true>(true)
same<MatchesPathPatternLax<'/about' | '/en/about', '/:lang?/about'>, true>(true)
same<MatchesPathPatternLax<'/f/' | '/f/a/b', '/f/*path'>, true>(true)
same<MatchesPathPatternLax<'/f', '/f/*path'>, false>(true)
same<MatchesPathPatternLax<'/a.b' | '/a.b.c' | `/${string}.${string}`, '/:name.:ext'>, true>(true)
same<MatchesPathPatternLax<'/.b' | '/a.' | '/ab', '/:name.:ext'>, false>(true)
same<MatchesPathPatternLax<'/café' | '/caf%C3%A9', '/café'>, true>(true)
same<MatchesPathPatternLax<'/a/1?next=/x/y' | '/a/1#x/y', '/a/:id'>, true>(true)
same<MatchesPathPatternLax<PathPatternToTemplateLiteral<Thirty>, Thirty>, true>(true)

same<GetMatchingPathPattern<`/a/${string}`, '/a/:id' | '/a/:id/b'>, '/a/:id' | '/a/:id/b'>(true)
same<GetMatchingPathPattern<'/c', '/a/:id' | '/a/:id/b'>, never>(true)
same<GetMatchingPathPatternLax<`/a/${string}`, '/a/:id' | '/a/:id/b'>, '/a/:id'>(true)
same<
  GetMatchingPathPatternLax<'/s', '/s/:q?' | '/:lang?/s' | '/*rest' | '/v:n'>,
  '/s/:q?' | '/:lang?/s' | '/*rest'
>(true)

same<NoExtraPathSegments<'/a/1', '/a/:id'>, '/a/1'>(true)
same<NoExtraPathSegments<'/a/1/b', '/a/:id'>, never>(true)
same<NoExtraPathSegments<'/a/1' | '/a/1/b' | '/c', '/a/:id' | '/c'>, '/a/1' | '/c'>(true)

same<EncodeURIComponent<'a b/c'>, 'a%20b%2Fc'>(true)
same<EncodeURIComponent<''>, ''>(true)
same<EncodeURIComponent<'100%' | '?'>, '100%25' | '%3F'>(true)
same<EncodeURIComponent<'é'>, string>(true)
same<EncodeURIComponent<'a long text with a\ttab'>, string>(true)
same<EncodeURIComponent<string>, string>(true)
same<EncodeURIComponent<`a ${number}`>, string>(true)

same<InterpolatedRoute<'/u/:id/pic/:id', { id: 'a b' }>, '/u/a%20b/pic/a%20b'>(true)
same<InterpolatedRoute<'/u/:id', { id: string }>, `/u/${string}`>(true)
same<InterpolatedRoute<'/:idKind/:id', { idKind: ':id'; id: 0 }>, '/%3Aid/0'>(true)
same<InterpolatedRoute<'/:a/:b', { a: 'x' | 'y'; b: 1 | 2 }>, '/x/1' | '/x/2' | '/y/1' | '/y/2'>(
  true,
)
same<
  InterpolatedRoute<'/x/:a/:b/:c', Record<'a' | 'b' | 'c', `${Digit}${Digit}`>>,
  `/x/${string}/${string}/${string}`
>(true)
same<InterpolatedRoute<'/s/:q?', { q?: 'a' }>, '/s' | '/s/a'>(true)
same<InterpolatedRoute<'/:a?/:b?', {}>, '/'>(true)
same<InterpolatedRoute<'/*path', { path: '/a//b c/' }>, '/%2Fa/%2Fb%20c/'>(true)
same<InterpolatedRoute<'/jobs/:id::cancel', { id: 1e21 }>, '/jobs/1e%2B21:cancel'>(true)
same<InterpolatedRoute<string, {}>, string>(true)
same<
  MatchesPathPatternLax<
    InterpolatedRoute<Thirty, Record<keyof PathPatternParams<Thirty>, 7>>,
    Thirty
  >,
  true
>(true)

same<RoutePatterns<typeof contract>, '/' | '/books' | '/books/:id' | '/health'>(true)
same<RoutePaths<typeof contract>, '/' | '/books' | `/books/${string}` | '/health'>(true)
same<
  RouteNames<typeof contract>,
  'home' | 'books.list' | 'books.show' | 'books.add' | 'books.remove' | 'health.check'
>(true)
same<RoutePatterns<{ a: '/a'; b: { path: '/b' } }>, '/a' | '/b'>(true)
same<RouteNames<{ 404: '/a'; b: { method: '/b' } }>, '404' | 'b.method'>(true)
same<RouteNames<Group> | RoutePatterns<Group>, string>(true)
