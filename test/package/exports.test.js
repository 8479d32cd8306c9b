// Every name here is kept for good. Add one only when users need it.
import { readFileSync } from 'node:fs'
import { build } from 'esbuild'
import t from 'tap'

const ENTRIES = {
  '.': {
    values:
      'RouteError apiKey basic bearer binary createUrlBuilder defineContract events failure file form href multipart route slicePattern text toLocation tryHref withDefault withHeaders',
    types: `BasicCredential Scheme Security Body Contract EncodeURIComponent FileSchema GetMatchingPathPattern GetMatchingPathPatternLax Group HeaderValues InterpolatedRoute Issue Join
      MatchesPathPattern MatchesPathPatternLax MergeIntersection NativeFile NoExtraPathSegments PathPatternParams PathPatternToTemplateLiteral QueryText QueryValue
      Replace ReplaceAt Route RouteBody RouteErrorCode RouteInput RouteLocation RouteNames RouteParams RoutePaths RoutePatterns RouteQuery RouteResponse
      Slice Split UrlBuilder UrlBuilderOptions UrlInput WithDefault WithHeaders`,
    loads: '',
  },
  './client': {
    values: 'bearerToken createClient fromSnapshot retry',
    types: `BearerTokenOptions Call Middleware RetryOptions BodyValue CallOptions Client ClientOptions ClientResult Endpoint InputArguments RequestInput
      ResponsesOf StatusesOf ValueOf WithLowerCase`,
    loads: '',
  },
  './query': {
    values: 'createQueries queryKey',
    types: 'Queries QueriesOptions QueryData QueryError QueryFailure RouteQueries',
    loads: '@tanstack/query-core',
  },
  './changes': {
    values: 'compareContracts toSnapshot',
    types: 'Change ChangeCode Snapshot',
    loads: 'typebox',
  },
  './match': {
    values: 'createMatcher parseRoute',
    types: 'Limits Match Matcher MatcherOptions ParsedRoute RouteMatch',
    loads: 'typebox',
  },
  './fastify': {
    values: 'fastifyContract',
    types:
      'ContractReply ContractRequest EarlyRequest FastifyHandler FastifyHandlers FastifyOptions FastifyVerifiers ServerOptions',
    loads: 'cookie node typebox',
  },
  './express': {
    values: 'expressContract',
    types:
      'ContractResponse EarlyRequest EarlyResponse ExpressHandler ExpressHandlers ExpressOptions ExpressVerifiers',
    loads: 'cookie express node typebox',
  },
  './fetch': {
    values: 'fetchContract',
    types: `ArrivingRequest ContractReply ContractRequest EarlyReply EarlyRequest FetchHandler FetchHandlers
      FetchOptions FetchServe FetchVerifiers Sent ServeOrFetch ServeRequest`,
    loads: 'cookie typebox',
  },
  './testing': {
    values: 'mockContract sample testClient',
    types: 'MockHandlers MockOptions SampleOptions TestedApp',
    loads: 'cookie json-schema-faker typebox',
  },
  './openapi': {
    values: 'toOpenApi',
    types: 'OpenApiDocument OpenApiOptions',
    loads: 'node typebox',
  },
  './linking': {
    values: 'createLinking custom drawer stack tabs',
    types: 'Linking LinkingOptions ParamList ScreenTree',
    loads: 'typebox',
  },
  './navigator': {
    values: 'browserHistory createNavigator memoryHistory scrollHistory',
    types: 'CurrentRoute Navigator NavigatorHistory NavigatorOptions ScrollHistory',
    loads: '@react-navigation/routers typebox',
  },
}

const words = (text) => text.match(/\S+/g)?.sort() ?? []
const { exports, typesVersions } = JSON.parse(readFileSync('package.json', 'utf8'))

t.same(Object.keys(exports).sort(), [...Object.keys(ENTRIES), './package.json'].sort())

for (const [entry, { values, types, loads }] of Object.entries(ENTRIES)) {
  t.test(entry, async (t) => {
    t.same(Object.keys(await import(`route-contract${entry.slice(1)}`)).sort(), words(values))
    if (entry !== '.') {
      t.same(typesVersions['*'][entry.slice(2)], [exports[entry].types], 'for node10')
    }
    const declared = readFileSync(exports[entry].types, 'utf8')
      .match(/(?<=\{)[^}]*/g)
      .join(' ')
      .replace(/\btype\b|,/g, ' ')
    t.same(words(declared), words(`${values} ${types}`))

    const { metafile } = await build({
      entryPoints: [exports[entry].default],
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      write: false,
      metafile: true,
    })
    const outside = Object.values(metafile.inputs).flatMap(({ imports }) =>
      imports
        .filter(({ external }) => external)
        .map(({ path }) => /^(@[^/]+\/)?[^/:]+/.exec(path)[0]),
    )
    t.same([...new Set(outside)].sort(), words(loads), 'what it loads')
  })
}
