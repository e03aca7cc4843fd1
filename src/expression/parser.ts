import { VfemError } from "../support/errors.ts";
import { LIMITS } from "../support/limits.ts";
import { plural } from "../support/words.ts";
import { adviceAgainstProduct, operandAdvice } from "./hints/syntax.ts";
import { mistake, type Token, tokenize } from "./tokens.ts";
import { type Expression, literal } from "./tree.ts";

const ORDERINGS = ["<", "<=", ">", ">="];

/** Recursive descent; each method reads one level of precedence, loosest first. */
class Parser {
  private readonly text: string;
  private readonly tokens: Token[];
  private readonly heights = new Map<Expression, number>();
  private index = 0;
  private streams = 0;
  private nesting = 0;

  constructor(text: string) {
    this.text = text;
    this.tokens = tokenize(text);
  }

  whole(): Expression {
    if (this.next.kind === "end") throw new VfemError("expression", "The expression is empty.", { position: 0 });
    const expression = this.conditional();
    if (this.index < this.tokens.length - 1) throw this.stray();
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.index];
  }

  private take(...symbols: string[]): Token | undefined {
    return this.next.kind === "symbol" && symbols.includes(this.next.text) ? this.tokens[this.index++] : undefined;
  }

  private node(name: string, args: Expression[], { position }: Token): Expression {
    const node: Expression = { kind: "call", name, args, position };
    const height = 1 + args.reduce((most, argument) => Math.max(most, this.heights.get(argument) ?? 0), 0);
    if (height > LIMITS.expressionHeight) {
      const reason = `More than ${plural(LIMITS.expressionHeight, "operation")} follow one another.`;
      throw mistake(this.text, position, reason, { code: "limit" });
    }
    this.heights.set(node, height);
    return node;
  }

  private nested(read: () => Expression): Expression {
    if (++this.nesting > LIMITS.expressionNesting) {
      const reason = `The expression is nested more than ${LIMITS.expressionNesting} deep.`;
      throw mistake(this.text, this.next.position, reason, { code: "limit" });
    }
    const expression = read();
    this.nesting--;
    return expression;
  }

  private inner(): Expression {
    return this.nested(() => this.conditional());
  }

  private conditional(): Expression {
    const condition = this.chain(["||"], () => this.chain(["&&"], () => this.negation()));
    const mark = this.take("?");
    if (!mark) return condition;
    const yes = this.inner();
    if (!this.take(":")) throw mistake(this.text, mark.position, 'This "?" has no ":". Write condition ? a : b.');
    return this.node("if", [condition, yes, this.inner()], mark);
  }

  private chain(symbols: string[], operand: () => Expression): Expression {
    let left = operand();
    for (let token = this.take(...symbols); token; token = this.take(...symbols)) {
      left = this.node(token.text, [left, operand()], token);
    }
    return left;
  }

  /** The word `not` binds loosely, as in Python; `!` binds tightly, as in C and Matlab. */
  private negation(): Expression {
    const word = this.text.startsWith("not", this.next.position) && this.take("!");
    if (word) return this.node("!", [this.nested(() => this.negation())], word);
    return this.chain(["==", "!="], () => this.ordering());
  }

  /** `0 < x < 1` means both inequalities, as on a blackboard. */
  private ordering(): Expression {
    let left = this.sum();
    let all: Expression | undefined;
    for (let token = this.take(...ORDERINGS); token; token = this.take(...ORDERINGS)) {
      const right = this.sum();
      const link = this.node(token.text, [left, right], token);
      all = all ? this.node("&&", [all, link], token) : link;
      left = right;
    }
    return all ?? left;
  }

  private sum(): Expression {
    return this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.signed()));
  }

  private signed(): Expression {
    const sign = this.take("-", "+", "!");
    if (!sign) return this.power();
    const operand = this.nested(() => this.signed());
    return sign.text === "+" ? operand : this.node(sign.text === "-" ? "neg" : "!", [operand], sign);
  }

  private power(): Expression {
    const base = this.atom();
    const caret = this.take("^");
    return caret ? this.node("^", [base, this.nested(() => this.signed())], caret) : base;
  }

  private atom(): Expression {
    const token = this.tokens[this.index++];
    if (token.kind === "number") return literal(Number(token.text));
    if (token.kind === "name") {
      const open = this.take("(");
      if (!open) return { kind: "name", name: token.text, position: token.position };
      // Each `random()` of a text draws from a stream of its own.
      if (token.text === "random" && this.take(")"))
        return this.node(token.text, [{ kind: "number", value: ++this.streams }], token);
      const args = [this.inner()];
      while (this.take(",")) args.push(this.inner());
      this.close(open);
      return this.node(token.text, args, token);
    }
    if (token.text === "(") {
      const expression = this.inner();
      this.close(token);
      return expression;
    }
    const hint = operandAdvice(this.text, token.position);
    const found = token.kind === "end" ? "at the end" : `before "${this.spelling(token)}"`;
    throw mistake(this.text, token.position, `A number, a name or a bracket is missing ${found}.${hint}`);
  }

  private close(open: Token): void {
    if (this.take(")")) return;
    throw this.next.kind === "end" ? mistake(this.text, open.position, 'This "(" is never closed.') : this.stray();
  }

  private spelling(token: Token): string {
    return this.text.slice(token.position, token.end);
  }

  /** Explains a token that follows a complete expression. */
  private stray(): VfemError {
    const [before, token, after] = this.tokens.slice(this.index - 1, this.index + 2);
    const [left, right] = [this.spelling(before), this.spelling(token)];
    let reason = `"${right}" cannot stand here.`;
    if (token.text === ")") reason = 'This ")" has no "(".';
    else if (token.text === "," && before.kind === "number" && after.kind === "number") {
      reason = /^[1-9]\d{0,2},\d{3}$/.test(`${left},${after.text}`)
        ? "A number has no commas: decimals take a point, and thousands nothing."
        : `Decimals take a point. Did you mean "${left}.${after.text}"?`;
    } else if (token.kind !== "symbol" || token.text === "(") {
      const product = `An operator is missing. Did you mean "${left}*${right}"?`;
      reason = adviceAgainstProduct(this.text, token.position) ?? product;
    }
    return mistake(this.text, token.position, reason);
  }
}

export const parseSyntax = (text: string): Expression => new Parser(text).whole();
