type Equal<One, Other> =
  (<Probe>() => Probe extends One ? 1 : 2) extends <Probe>() => Probe extends Other ? 1 : 2
    ? true
    : false
type Verdict<Got, Wanted> = Equal<Got, Wanted> extends true ? true : { got: Got; wanted: Wanted }

/** Compiles only if two types are identical. */
export declare function same<Got, Wanted>(verdict: Verdict<Got, Wanted>): void

/** As `same`, for the type of a value. */
export declare function typeOf<const Got>(value: Got): {
  is<Wanted>(verdict: Verdict<Got, Wanted>): void
}

type IsAny<Type> = 0 extends 1 & Type ? true : false

/**
 * Compiles only if each of two types takes the other's values. Libraries spell one type in several
 * ways.
 */
export declare function alike<Got, Wanted>(
  verdict: [Got, Wanted, IsAny<Got>] extends [Wanted, Got, false]
    ? true
    : { got: Got; wanted: Wanted },
): void
