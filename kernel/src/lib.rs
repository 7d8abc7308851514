//! The trusted kernel of dlproof.
