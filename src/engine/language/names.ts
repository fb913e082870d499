// Names in a model. A Greek letter and its spelling are the same name.

const LETTERS = 'αβγδεζηθικλμνξοπρστυφχψω';
const SPELLINGS =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega'.split(
    ' ',
  );

export const NAME = String.raw`\p{L}[\p{L}\d_]*`;

export function spelled(name: string): string {
  return name.normalize('NFKC').replace(/\p{Script=Greek}/gu, (letter) => {
    const spelling = SPELLINGS[LETTERS.indexOf(letter.toLowerCase().replace('ς', 'σ'))];
    if (!spelling) return letter;
    return letter === letter.toLowerCase() ? spelling : spelling[0].toUpperCase() + spelling.slice(1);
  });
}

/** For a label: σ for `sigma`, and Γ₀ stays `Γ0`. */
export function inGreek(name: string): string {
  const [, word = '', rest] = /^([A-Za-z][a-z]*)((?:[\d_].*)?)$/.exec(name) ?? [];
  const letter = LETTERS[SPELLINGS.indexOf(word.toLowerCase())];
  if (!letter) return name;
  return (word === word.toLowerCase() ? letter : letter.toUpperCase()) + rest;
}

/** Values that the language gives, which a model cannot declare again. */
export const GIVEN_NAMES = ['pi', 'N', 'd', 't', 'index', 'r', 'noise', 'commonNoise'];
/** Values that it gives unless the model has its own of that name. */
export const ADDED_NAMES = ['dt', 'rank', 'toWall'];
export const OPERATOR_WORDS = ['and', 'or', 'not'];
