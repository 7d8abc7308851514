//! Games, traces, and symbols without a body.

use crate::rules::programs::Construct::{Dual, Trace};
use crate::rules::{demon, loops, modal, opaque, programs, traces};
use dlproof_kernel::Formula;
use dlproof_kernel::Modality::{Box, Diamond};

tactics! { "Games, traces and footprints":
    /// Exchanges the players.
    "dualb" fn dualb() = |site| programs::rule(site, Box, Dual);
    figure "[{a}^@]P <-> <a>P"
    example "<play;> P |- [{play;}^@] P" by "dualb; axiom"

    /// As `dualb`, for a diamond.
    "duald" fn duald() = |site| programs::rule(site, Diamond, Dual);
    figure "<{a}^@>P <-> [a]P"
    example "[play;] P |- <{play;}^@> P" by "duald; axiom"

    /// Offers Demon both branches of his choice.
    "demonb" fn demonb() = |site| demon::choice_rule(site, Box);
    figure "[a ∩ b]P <-> [a]P | [b]P"
    example "[play;] P |- [{a;} ∩ {play;}] P" by "demonb; flatten"

    /// Has Angel answer both branches of Demon's choice.
    "demond" fn demond() = |site| demon::choice_rule(site, Diamond);
    figure "<a ∩ b>P <-> <a>P & <b>P"
    example "<{a;} ∩ {play;}> P |- <play;> P" by "demond; flatten"

    /// Proves by an invariant that Angel survives a loop that Demon repeats. The goals are `init`, `step` and `use`.
    "demonLoop" fn demon_loop(invariant: Formula) = |site| demon::repetition_rule(site, &invariant);
    figure "Γ ⊢ J, Δ    Γ', J ⊢ <a>J    Γ', J ⊢ P\n─────────────────────────────────────\nΓ ⊢ <{{{a}^@}*}^@>P, Δ"
    example "x = 0 |- <{{{x := 0; ++ x := 1;}^@}*}^@> x < 1" by "demonLoop(x = 0); grind"

    /// Bounds the states from which Angel wins a loop, which are a least fixed point. The goals are `use`, `base`
    /// and `step`.
    "fp" fn fixed_point(region: Formula) = |site| loops::fixed_point_rule(site, &region);
    figure "Γ, J ⊢ Δ    Γ', P ⊢ J    Γ', <a>J ⊢ J\n─────────────────────────────────────\nΓ, <{a}*>P ⊢ Δ"
    example "<{{x := 0; ++ x := 1;}^@}*> x = 0 |- x = 0" by "fp(x = 0); grind"

    /// Goes behind the game of the first conclusion with one other formula about it, which `at` chooses. Another
    /// conclusion `<g>R` counts as `[g]!R`. It works for diamonds likewise.
    "mono" fn mono() = |site| modal::comparison_rule(site);
    figure "Γ', Q ⊢ P\n─────────────────\nΓ, [g]Q ⊢ [g]P, Δ"
    example "[play;] Q, [play;] (P & Q) |- [play;] P" by "mono at -2; flatten"

    /// Takes apart the program of `[a][]P`. For an assignment or an ODE it gives `P & [a]P`.
    "traceb" fn traceb() = |site| programs::rule(site, Box, Trace);
    figure "[?Q;][]P <-> P\n[a ++ b][]P <-> [a][]P & [b][]P\n[a b][]P <-> [a][]P & [a][b][]P\n[{a}*][]P <-> [{a}*][a][]P"
    example "[a; ?Q;][] P |- [a;][] P" by "traceb at -1; flatten"

    /// As `traceb`, for `<a><>P`. For an assignment or an ODE it gives `P | <a>P`.
    "traced" fn traced() = |site| programs::rule(site, Diamond, Trace);
    figure "<?Q;><>P <-> P\n<a ++ b><>P <-> <a><>P | <b><>P\n<a b><>P <-> <a><>P | <a><b><>P\n<{a}*><>P <-> <{a}*><a><>P"
    example "<a;><> P |- <a; ?false;><> P" by "traced; flatten"

    /// Keeps of the traces of symbols only their first and last states.
    "ends" fn ends() = |site| Ok(vec![traces::ends(site.goal)?]);
    figure "Γ, P & [a;]P ⊢ Δ    Γ ⊢ P | <a;>P, Δ\n────────────────    ────────────────\nΓ, [a;][]P ⊢ Δ      Γ ⊢ <a;><>P, Δ"
    example "[a;][] P |- [a;] P" by "ends; flatten"

    /// Puts a new predicate of the goal's variables for each property, and for each modality whose program has a
    /// symbol. Assignments and solutions can then be substituted into it.
    "abstract" fn abstract_symbols() = |site| Ok(vec![opaque::abstract_symbols(site.cx, site.goal)?]);
    figure "Γ(p(x), q(x)) ⊢ Δ(p(x), q(x))\n─────────────────────────────\nΓ(P, [a;]Q) ⊢ Δ(P, [a;]Q)"
    example "[x := 2*x;] P |- [x := x + x;] P" by "abstract; grind"
}
