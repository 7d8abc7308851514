//! Taylor models: a polynomial in variables that lie between -1 and 1, and a bound on what it leaves out
//! (Makino and Berz, *Taylor Models and Other Validated Functional Inclusion Methods*, 2003).
//!
//! The same code runs on floats, to find out what can be shown, and on rationals. Then it also writes down
//! how each bound follows from the given ones by sums and products.

mod coefficient;
mod frame;
mod model;
mod series;
mod workings;

pub use coefficient::{Coefficient, power_below, shortened, widened};
pub use frame::{Frame, Grid, Transport};
pub use model::{Extent, Model};
pub use series::{Powers, Series};
pub use workings::{Bound, Cube, Line, Working, Workings};
