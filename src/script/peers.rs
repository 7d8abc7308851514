//! The names that KeYmaera X has for our tactics.

const COUNTERPARTS: &[(&[&str], &str)] = &[
    (&["QE", "smartQE", "fullQE", "rcf"], "arith"),
    (&["master", "ODE", "autoClose"], "auto"),
    (&["prop", "propClose"], "ground"),
    (&["id", "close", "closeId"], "axiom"),
    (&["closeTrue"], "trueR"),
    (&["closeFalse"], "falseL"),
    (&["implyR"], "impliesR"),
    (&["implyL"], "impliesL"),
    (&["equivR"], "iffR"),
    (&["equivL"], "iffL"),
    (&["allR"], "forallR"),
    (&["allL"], "forallL"),
    (&["randomb"], "anyb"),
    (&["randomd"], "anyd"),
    (&["chase", "normalize"], "unfold"),
    (&["solve"], "dS"),
    (&["ODEinv", "odeInvC"], "dInv"),
    (&["diffInd", "dIRule", "dIClose"], "dI"),
    (&["diffCut"], "dC"),
    (&["diffWeaken", "dWPlus"], "dW"),
    (&["MR"], "mbR"),
    (&["monb"], "Mb"),
    (&["mond"], "Md"),
    (&["GV"], "Gb"),
    (&["discreteGhost"], "ghost"),
    (&["allL2R"], "replace"),
    (&["allR2L"], "replaceBack"),
    (&["abbrv"], "abbreviate"),
    (&["nil"], "skip"),
];

/// The tactic that comes nearest to the one that KeYmaera X calls `name`.
pub(crate) fn counterpart(name: &str) -> Option<&'static str> {
    COUNTERPARTS.iter().find(|(theirs, _)| theirs.contains(&name)).map(|&(_, ours)| ours)
}

#[cfg(test)]
mod tests {
    use dlproof_tactics::internal::entry;

    #[test]
    fn each_counterpart_exists_and_no_name_of_theirs_does() {
        for (theirs, ours) in super::COUNTERPARTS {
            assert!(entry(ours).is_some() || *ours == "skip", "{ours}");
            assert!(theirs.iter().all(|name| entry(name).is_none()), "{theirs:?}");
        }
    }
}
