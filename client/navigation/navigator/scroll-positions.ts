type Position = [x: number, y: number]

const PREFIX = 'route-contract:scroll:'

/**
 * The scroll position of each history entry. `sessionStorage` keeps them across a reload, unless
 * the browser blocks it.
 */
export class ScrollPositions {
  private readonly known = new Map<string, Position>()

  set(key: string, position: Position): void {
    this.known.set(key, position)
    try {
      sessionStorage.setItem(PREFIX + key, JSON.stringify(position))
    } catch {
      // Storage is blocked or full.
    }
  }

  get(key: string): Position | undefined {
    try {
      return this.known.get(key) ?? JSON.parse(sessionStorage.getItem(PREFIX + key)!) ?? undefined
    } catch {
      return undefined
    }
  }
}
