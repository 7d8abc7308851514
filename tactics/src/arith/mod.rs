//! Real arithmetic by certificate.
