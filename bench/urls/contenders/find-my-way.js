import createRouter from 'find-my-way'

export function matcher(cases) {
  const router = createRouter()
  for (const { pattern } of cases) {
    router.on('GET', pattern.replace('*path', '*'), () => {}, { pattern })
  }
  return {
    match: (url) => router.find('GET', url),
    read: ({ store, params: { '*': path, ...params } }) => ({
      pattern: store.pattern,
      params: { ...params, path },
    }),
  }
}
