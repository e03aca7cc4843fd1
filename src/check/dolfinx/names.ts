/** Python's keywords, and the names that every script imports or uses. */
const RESERVED =
  `False None True and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield abs range sys np ufl fem tools
  dx ds dS pi`.split(/\s+/);

/** What a script may import from UFL. */
export const UFL_NAMES = `And Identity Not Or acos as_vector asin atan bessel_J bessel_Y conditional cos cosh dot eq erf
  exp ge grad gt inner le ln lt max_value min_value ne sign sin sinh sqrt sym tan tanh tr`.split(/\s+/);

/** Letters that Python keeps as they are: Latin, Greek and Cyrillic. It would merge some others, as µ with μ. */
const FOREIGN = /[^\wÀ-ÖØ-öø-ÿΑ-ΡΣ-Ωα-ωА-я]/gu;

/** Hands out the script's variables. The user's names are served first, and so stay as they are unless Python objects. */
export class Names {
  private readonly taken = new Set([...RESERVED, ...UFL_NAMES, "atan2"]);
  private readonly users = new Map<string, string>();
  private readonly ours = new Map<string, string>();

  constructor(userNames: string[]) {
    const plain = (name: string) => !this.taken.has(name) && name.replace(FOREIGN, "") === name;
    for (const name of [...userNames.filter(plain), ...userNames]) {
      if (!this.users.has(name)) this.users.set(name, this.fresh(this.taken.has(name) ? `${name}_` : name));
    }
    for (const name of userNames) this.taken.add(name);
  }

  /** The variable for a parameter, a definition or a field. */
  of(name: string): string {
    return this.users.get(name) as string;
  }

  /** The variable for something of which a script has one. */
  the(name: string): string {
    if (!this.ours.has(name)) this.ours.set(name, this.fresh(name));
    return this.ours.get(name) as string;
  }

  /** Whether `the` has been asked for it. */
  has(name: string): boolean {
    return this.ours.has(name);
  }

  /** A variable that nothing else has. */
  fresh(wanted: string): string {
    const stem = wanted.normalize("NFKC").replace(FOREIGN, "v");
    let name = stem;
    for (let k = 2; this.taken.has(name); k++) name = `${stem}_${k}`;
    this.taken.add(name);
    return name;
  }
}

/** A user's text for a comment: one line of visible characters, which nothing can lead out of. */
export const remark = (text: string): string => text.replace(/[^\p{L}\p{M}\p{N}\p{P}\p{S}]+/gu, " ").trim();

/** A string literal. JSON's escapes are Python's too. */
export const quoted = (text: string): string => JSON.stringify(remark(text));

const WIDTH = 116;

/** Comment lines, broken at spaces. */
export function comment(text: string): string[] {
  const pieces = remark(text).match(new RegExp(`\\S.{0,${WIDTH - 1}}(?= |$)|\\S{1,${WIDTH}}`, "gu")) ?? [];
  return pieces.map((piece) => `# ${piece}`);
}

export const heading = (title: string): string[] => ["", "", `# ---- ${remark(title)} ----`, ""];

export const listed = (items: readonly (string | number)[]): string => `[${items.join(", ")}]`;
