// A model in TeX, as it was parsed: with the particles' indices, the sums' ranges and every bracket that matters.
import { subjectOf, valueNamed } from './declarations';
import { OVER_PARTNERS, isOverAll } from './functions';
import { inGreek, spelled } from './names';
import { statementsOf, type Statement } from './statements';
import { partsOfSyntax, type Syntax } from './syntax';

/** How tightly a piece binds. One that binds less than its place needs is put in brackets. */
const BINDS = { or: 0, and: 1, not: 2, comparison: 3, sum: 4, partners: 5, product: 6, power: 7, atom: 8 };

interface Piece {
  tex: string;
  binds: number;
}

interface Scope {
  /** The letter of the particle that is meant. */
  own: string;
  /** A function's arguments. */
  bound: string[];
  /** The field that a noise drives. */
  driven?: string;
  /** What follows a field inside `next` or `past`. */
  when?: string;
}

const SIGNS: Record<string, string> = { '<=': '\\le', '>=': '\\ge', '==': '=', '!=': '\\ne' };
const NEXT = '(t + \\Delta t)';
const NAMED = 'exp sin cos tan sinh cosh tanh'.split(' ');
const CAPITALS = 'Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega'.split(' ');

const atom = (tex: string): Piece => ({ tex, binds: BINDS.atom });
const bracketed = (tex: string): string => `\\left(${tex}\\right)`;
const atLeast = (binds: number, piece: Piece): string => (piece.binds < binds ? bracketed(piece.tex) : piece.tex);
const upright = (word: string): string =>
  /^\w*$/.test(word) ? `\\mathrm{${word.replaceAll('_', '\\_')}}` : `\\text{${word.replaceAll('_', '\\_')}}`;

function letterTex(word: string): string {
  if (inGreek(word) !== word && (CAPITALS.includes(word) || /^(?!omicron)[a-z]/.test(word))) return `\\${word}`;
  return /^[A-Za-z]$/.test(word) ? word : upright(word);
}

/** A name has only letters, digits and _, so none of it can be read as a command. */
function nameTex(name: string, index = '', isVector = false): string {
  const [, word, rest] = /^([^\d_]+)_?(.*)$/su.exec(name) ?? ['', name, ''];
  const letter = isVector ? `\\boldsymbol{${letterTex(word)}}` : letterTex(word);
  const below = [rest && (/^\d+$/.test(rest) ? rest : letterTex(rest)), index].filter(Boolean).join(',');
  return below ? `${letter}_{${below}}` : letter;
}

function numberPiece(value: number): Piece {
  const [digits, power] = String(value).split('e');
  if (power === undefined) return atom(digits);
  return { tex: `${digits === '1' ? '' : `${digits}\\cdot `}10^{${Number(power)}}`, binds: BINDS.product };
}

class Typesetter {
  private readonly declared: Map<string, Statement>;
  private readonly indices = new Map<Statement, Set<string>>();
  /** Collects whose values the statement at hand reads. */
  private read = new Set<string>();

  constructor(statements: Statement[]) {
    const naming = statements.filter((statement) => !subjectOf(statement));
    this.declared = new Map(naming.map((statement) => [statement.name, statement]));
  }

  private index(letter: string): string {
    this.read.add(letter);
    return letter;
  }

  field(name: string, letter: string): string {
    return nameTex(name, this.index(letter), this.declared.get(name)?.kind === 'vector');
  }

  /** A definition has the indices of the particles that it reads. */
  defined(statement: Statement, own: string): string {
    if (!this.indices.has(statement)) {
      const outer = this.read;
      this.indices.set(statement, (this.read = new Set()));
      this.piece(statement.body, { own: 'i', bound: statement.arguments ?? [] });
      this.read = outer;
    }
    const letters = ['i', 'j'].filter((letter) => this.indices.get(statement)?.has(letter));
    return nameTex(statement.name, letters.map((letter) => this.index(letter === 'i' ? own : letter)).join(''));
  }

  private value(name: string, { own, bound, driven, when = '' }: Scope): Piece {
    const stem = name.replace(/_j$/, '');
    const statement = valueNamed(this.declared, stem, { field: '', text: '' });
    const letter = stem === name ? own : 'j';
    const pair = (): string => `${this.index(own)}${this.index('j')}`;
    if (bound.includes(name)) return atom(nameTex(name));
    if (stem === 'index') return atom(this.index(letter));
    if (statement?.kind === 'parameter') return atom(nameTex(name));
    if (statement?.kind === 'scalar' || statement?.kind === 'vector') return atom(this.field(stem, letter) + when);
    if (statement?.kind === 'network') return atom(nameTex(name, pair()));
    if (statement?.kind.endsWith('noise'))
      return atom(`\\dot{${nameTex(name, '', statement.kind === 'vector noise')}}_{${this.index(own)}}`);
    if (statement) return atom(this.defined(statement, letter) + when);
    if (name === 'r') return atom(`r_{${pair()}}${when}`);
    if (name === 'rank') return atom(`\\mathrm{rank}_{${pair()}}`);
    if (name === 'toWall') return atom(`\\mathbf{toWall}_{${this.index(own)}}${when}`);
    if (name === 'dt') return atom('\\Delta t');
    if (name === 'commonNoise') return atom('\\dot{B}');
    if (name !== 'noise') return atom(nameTex(name));
    return { tex: `\\dot{W}${driven ? `^{${nameTex(driven)}}` : ''}_{${this.index(own)}}`, binds: BINDS.power };
  }

  /** The letter is bound by the sum, so what is outside does not depend on it. */
  private summed(letter: string, work: () => Piece): Piece {
    const wasRead = this.read.has(letter);
    const piece = work();
    if (!wasRead) this.read.delete(letter);
    return piece;
  }

  private overAll(name: string, item: Syntax, scope: Scope): Piece {
    const own = String.fromCharCode(scope.own === 'i' ? 107 : Math.min(122, scope.own.charCodeAt(0) + 1));
    const inner = this.summed(own, () => this.piece(item, { ...scope, own }));
    const head = name === 'mean' ? `\\frac{1}{N}\\sum_{${own}}` : `\\${name}_{${own}}`;
    return { tex: `${head} ${atLeast(BINDS.partners, inner)}`, binds: BINDS.partners };
  }

  private call(name: string, items: Syntax[], scope: Scope): Piece {
    const parts = (): Piece[] => items.map((item) => this.piece(item, scope));
    const applied = (head: string, of = parts()): Piece => ({
      tex: `${head}\\mathopen{}${bracketed(of.map(({ tex }) => tex).join(', '))}\\mathclose{}`,
      binds: BINDS.atom,
    });
    const statement = this.declared.get(name);
    if (statement?.arguments) return applied(this.defined(statement, scope.own));
    if (name !== 'centred' && isOverAll(name, items.length)) return this.overAll(name, items[0], scope);
    if (name === 'next') return this.piece(items[0], { ...scope, when: NEXT });
    if (name === 'past')
      return this.piece(items[0], { ...scope, when: `(t - ${atLeast(BINDS.product, this.piece(items[1], scope))})` });
    if (OVER_PARTNERS.includes(name))
      return this.summed('j', () => {
        const [term, condition] = parts();
        const others = `j \\ne ${this.index(scope.own)}`;
        const range = condition ? `\\substack{${others} \\\\ ${condition.tex}}` : others;
        const tex = `${name === 'mean_j' ? '\\frac{1}{N-1}\\sum' : `\\${name.slice(0, 3)}`}_{${range}} ${atLeast(BINDS.partners, term)}`;
        return { tex, binds: BINDS.partners };
      });
    const of = parts();
    const [a, b, c] = of;
    if (name === 'sqrt') return { tex: `\\sqrt{${a.tex}}`, binds: BINDS.power };
    if (name === 'abs' || name === 'norm')
      return atom(name === 'abs' ? `\\left|${a.tex}\\right|` : `\\left\\|${a.tex}\\right\\|`);
    if (name === 'floor') return atom(`\\left\\lfloor ${a.tex}\\right\\rfloor`);
    if (name === 'cross')
      return { tex: `${atLeast(BINDS.power, a)} \\times ${atLeast(BINDS.power, b)}`, binds: BINDS.sum };
    if (name === 'asin' || name === 'acos') return applied(`\\arc${name.slice(1)}`, of);
    if (name === 'pow') return this.binary('^', a, b);
    if (name === 'dot') return atom(`\\left\\langle ${a.tex}, ${b.tex}\\right\\rangle`);
    if (name === 'if')
      return {
        tex: `\\begin{cases} ${b.tex} & \\text{if } ${a.tex} \\\\ ${c.tex} & \\text{otherwise} \\end{cases}`,
        binds: BINDS.sum,
      };
    if (name === 'log' || name === 'ln') return applied('\\ln', of);
    return applied([...NAMED, 'min', 'max'].includes(name) ? `\\${name}` : upright(name), of);
  }

  private binary(operator: string, a: Piece, b: Piece, chains = false): Piece {
    if (operator === '/') return { tex: `\\frac{${a.tex}}{${b.tex}}`, binds: BINDS.power };
    if (operator === '^') return { tex: `{${atLeast(BINDS.atom, a)}}^{${b.tex}}`, binds: BINDS.power };
    if (operator === '*') {
      // A sum reaches to the end of its product, so only the last factor can be one without brackets.
      const right = atLeast(BINDS.partners, b);
      const sign = /^\{*(\d|\\frac)/.test(right) && b.binds !== BINDS.partners ? ' \\cdot ' : '\\, ';
      return {
        tex: atLeast(BINDS.product, a) + sign + right,
        binds: b.binds === BINDS.partners ? b.binds : BINDS.product,
      };
    }
    if (operator === '+' || operator === '-')
      return { tex: `${atLeast(BINDS.sum, a)} ${operator} ${atLeast(BINDS.partners, b)}`, binds: BINDS.sum };
    if (operator === 'and' || operator === 'or') {
      const binds = BINDS[operator];
      return { tex: `${atLeast(binds, a)} \\text{ ${operator} } ${atLeast(binds, b)}`, binds };
    }
    const left = chains ? a.tex : atLeast(BINDS.sum, a);
    return { tex: `${left} ${SIGNS[operator] ?? operator} ${atLeast(BINDS.sum, b)}`, binds: BINDS.comparison };
  }

  piece(syntax: Syntax, scope: Scope): Piece {
    const of = (inner: Syntax): Piece => this.piece(inner, scope);
    switch (syntax.type) {
      case 'number':
        return numberPiece(syntax.value);
      case 'name':
        return this.value(spelled(syntax.name), scope);
      case 'call':
        return this.call(spelled(syntax.name), syntax.items, scope);
      case 'list':
        return atom(`\\left[${syntax.items.map((item) => of(item).tex).join(',\\ ')}\\right]`);
      case 'index':
        return { tex: `{${atLeast(BINDS.atom, of(syntax.of))}}^{(${of(syntax.index).tex})}`, binds: BINDS.power };
      case 'unary':
        if (syntax.operator === '+') return of(syntax.of);
        return syntax.operator === '-'
          ? { tex: `-${atLeast(BINDS.partners, of(syntax.of))}`, binds: BINDS.sum }
          : { tex: `\\text{not } ${atLeast(BINDS.comparison, of(syntax.of))}`, binds: BINDS.not };
      case 'binary': {
        const { operator, left, right } = syntax;
        return this.binary(operator, of(left), of(right), left.type === 'binary' && !left.bracketed);
      }
    }
  }
}

const ORDER: Statement['kind'][] = [
  'equation',
  'next',
  'definition',
  'network',
  'scalar',
  'vector',
  'periodic',
  'wall',
  'observe',
];

/** The rows of an `aligned` block, for a text that is sound. Definitions keep their names, as in a paper. */
export function texLinesOf(text: string): string[] {
  const statements = statementsOf({ field: 'model.equations', text });
  const setter = new Typesetter(statements);
  return ORDER.flatMap((kind) => statements.filter((statement) => statement.kind === kind)).map((statement) => {
    const { kind, name, body, arguments: bound = [] } = statement;
    const right = setter.piece(body, { own: 'i', bound, driven: kind === 'equation' ? name : undefined });
    const field = setter.field(name, 'i');
    if (kind === 'equation') return `\\frac{d${field}}{dt} &= ${right.tex}`;
    if (kind === 'next') return `${field}${NEXT} &= ${right.tex}`;
    if (kind === 'network')
      return `${nameTex(name, 'ij')} &${statement.isBare ? '\\text{ from a file}' : `= ${right.tex}`}`;
    if (kind === 'wall')
      return `\\text{wall} &\\ ${partsOfSyntax(body)
        .map((point) => setter.piece(point, { own: 'i', bound }).tex)
        .join(',\\ ')}`;
    if (kind === 'periodic')
      return `${field}${statement.component ? `^{(${statement.component})}` : ''} &\\text{ has period } ${right.tex}`;
    if (kind === 'scalar' || kind === 'vector') return `${field}(0) &= ${right.tex}`;
    const list = bound.length ? `(${bound.map((each) => nameTex(each)).join(', ')})` : '';
    return `${setter.defined(statement, 'i')}${list} &= ${right.tex}`;
  });
}

export function modelTex(text: string): string {
  return `\\begin{aligned}\n${texLinesOf(text)
    .map((line) => `  ${line}`)
    .join(' \\\\\n')}\n\\end{aligned}`;
}
