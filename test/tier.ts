/** Set by `npm test -- --all`, which adds the few tests that would take the usual run past 25 minutes on two cores. */
export const ALL = process.env.VFEM_ALL_TESTS === "1";
