export interface ParsedParameter {
  /** Undefined where the parameter is destructured. */
  readonly name: string | undefined;
  readonly hasDefault: boolean;
  readonly rest: boolean;
}

const gap = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const token =
  /"(?:\\[^]|[^\\"])*"|'(?:\\[^]|[^\\'])*'|\d[\w.]*|#?(?:[$\p{IDC}\u200c-\u200d]|\\u(?:\{\w+\})?)+|\.\.\.|=>|\+\+|--|[^]/uy;
const regExp = /\/(?:\\.|\[(?:\\.|[^\\\]])*\]|[^\\/[])+\/\w*/y;
const templateText = /(?:\\[^]|[^\\])*?(?:`|\$\{)/y;

const word = /^[#$\\\p{IDC}]/u;
const beforeOperand = /^(?:await|case|delete|do|else|extends|in|instanceof|new|of|return|throw|typeof|void|yield)$/;
const beforeCondition = /^(?:for|if|while|with)$/;
const beforeBlock = /^(?:[;{]|=>|do|else|finally|try|catch|static)$/;

/** A token, or a pair of brackets with the tokens between them. */
interface Piece {
  readonly text: string;
  readonly inner?: readonly Piece[];
}

/**
 * The parameters in the source of a function, an arrow or a method. The engine has already accepted that source, so
 * it is enough to match brackets, and to know which ones stand in strings, templates, comments and regular expressions.
 */
export function readParameterList(source: string): ParsedParameter[] {
  let position = 0;
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = position;
    const text = pattern.exec(source)?.[0] ?? '';
    position += text.length;
    return text;
  };

  /** Reads up to the bracket that closes `opener`. Without an opener it reads the head, and never the body. */
  const read = (opener?: string): Piece[] => {
    const pieces: Piece[] = [];
    // A slash divides after an operand, and starts a regular expression elsewhere.
    let afterOperand = false;
    // What came last, as syntax: empty for a property's name, even if it is spelled like a keyword.
    let last = opener ?? '';
    let inFunctionExpression = false;
    for (;;) {
      take(gap);
      const text: string = (!afterOperand && take(regExp)) || take(token);
      if (/^[)\]}]?$/.test(text)) return pieces;
      if (text === '`') while (take(templateText).endsWith('{')) read('(');
      const startsStatement: boolean = opener === '{' && beforeBlock.test(last);
      const isBlock: boolean = text === '{' && !inFunctionExpression && (afterOperand || beforeBlock.test(last));
      pieces.push(/^[([{]$/.test(text) ? { text, inner: read(text) } : { text });
      if (!opener && (text === '(' || text === '=>')) return pieces;

      const syntax = last === '.' ? '' : text;
      if (syntax === 'function' || syntax === 'class') inFunctionExpression = !startsStatement;
      if (text === '{') inFunctionExpression = false;
      const isCondition = text === '(' && beforeCondition.test(last);
      if (text !== '++' && text !== '--') {
        const isOperand = word.test(text) ? !beforeOperand.test(syntax) : /^(?:["'`([{]|\/.)/.test(text);
        afterOperand = isOperand && !isCondition && !isBlock;
      }
      last = isCondition || isBlock ? ';' : text === '{' ? '' : last === 'for' && text === 'await' ? last : syntax;
    }
  };

  const head = read();
  const last = head.at(-1);
  // `class extends mixin(Base)` has brackets too. A method that is named `class` has nothing before its own.
  if (head[0]?.text === 'class' && head.length > 2) return [];
  if (last?.text === '=>') return [describe(head.slice(-2, -1))];
  if (last?.text !== '(') return [];

  const parameters: Piece[][] = [[]];
  for (const piece of last.inner ?? []) {
    if (piece.text === ',') parameters.push([]);
    else parameters.at(-1)?.push(piece);
  }
  return parameters.filter(({ length }) => length > 0).map(describe);
}

function describe(pieces: readonly Piece[]): ParsedParameter {
  const rest = pieces[0]?.text === '...';
  const target = pieces[rest ? 1 : 0];
  return {
    name: target?.inner ? undefined : target && unescape(target.text),
    hasDefault: !rest && pieces.length > 1,
    rest,
  };
}

/** Bundlers write a name such as `größe` with escapes. */
function unescape(name: string): string {
  return name.replace(/\\u(?:\{(\w+)\}|(\w{4}))/g, (_, long?: string, short?: string) =>
    String.fromCodePoint(parseInt(long ?? short ?? '', 16)),
  );
}
