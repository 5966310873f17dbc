//! The spellings of the empty alternative.

/// These are empty wherever they stand, and cannot name a nonterminal.
const RESERVED: [&str; 5] = ["ε", "ϵ", "λ", "eps", "epsilon"];

/// Other code points for `ε` and `λ`, mostly from phonetic and mathematical alphabets.
const LOOK_ALIKES: &str = "ɛƐℇԑԐєЄέ϶ꜫ𝛆𝜀𝜺𝝴𝞮𝛜𝜖𝝐𝞊𝟄𝛌𝜆𝝀\u{f065}";

/// Some courses write the empty alternative so, and others have such a terminal.
const DOUBTFUL: &str = "# @ ^ $ ~ & ` _ e ∈ ∊ € £ Λ ∧ Ɵ ∅ Ø ø ℰ φ ϕ Φ Ε ξ \\L \\e 空 \
    lambda Lambda LAMBDA null Null NULL nil Nil NIL empty Empty EMPTY nothing NOTHING \
    (empty) (null) (nothing) (epsilon) [empty] vacio vacío vazio vide vuoto leer";

pub(super) fn is_reserved(symbol: &str) -> bool {
    RESERVED.contains(&symbol)
}

/// Whether a bare symbol without a rule means the empty alternative.
pub(super) fn is_spelling(symbol: &str) -> bool {
    let is_epsilon = |word: &str| {
        let names = ["eps", "epsilon", "varepsilon", "epsilion", "epsillon", "epslon", "épsilon"];
        names.contains(&word.to_lowercase().as_str())
            || is_reserved(word)
            || word.chars().count() == 1 && LOOK_ALIKES.contains(word)
    };
    let wrappers = [("<", ">"), ("⟨", "⟩"), ("%", ""), ("\\", ""), ("$\\", "$"), ("&", ";")];
    let wrapped = |(left, right): (&str, &str)| symbol.strip_prefix(left)?.strip_suffix(right);
    let is_word = |word: &str| ["empty", "lambda", "empty string"].contains(&&*word.to_lowercase());
    is_epsilon(symbol)
        || wrappers.into_iter().filter_map(wrapped).any(|it| is_epsilon(it) || is_word(it))
}

/// Whether a word of a comment says that the alternative is empty.
pub(super) fn is_described_by(word: &str) -> bool {
    is_spelling(word) || ["empty", "nothing", "lambda", "null"].contains(&&*word.to_lowercase())
}

pub(super) fn is_doubtful(symbol: &str) -> bool {
    DOUBTFUL.split(' ').any(|known| known == symbol)
}
