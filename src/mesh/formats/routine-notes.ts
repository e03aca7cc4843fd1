/** What a reader says of a sound file. Any other note may mean a wrong answer, and so does a new one until it is listed. */
const ROUTINE = [
  /^Split .* into /,
  /^Merged .* into /,
  /^Dropped [\d,]+ (unused node|faces? with coinciding corners)/,
  /^The file has [\d,]+ second-order cell/,
  /^Took only the corners of /,
  /^The labels are the values of /,
  /^Cells in no group were put in /,
  /^Boundary with no label was /,
];

/** Whether a note of a mesh only tells how its file was read. */
export const isRoutine = (note: string): boolean => ROUTINE.some((pattern) => pattern.test(note));
