//! ODB++ 6 to 8.1: a job is a folder of text files, which is known by its `matrix/matrix`.

mod orientation;
mod read;
mod record;
mod write;

pub use read::{is_matrix, read, root_of};
pub use write::{is_our_archive, write};

pub const NAME: &str = "ODB++";
/// The comment with which the matrix of a job that fabgen wrote begins.
pub const MATRIX_SIGNATURE: &str = "# fabgen ";
/// What its `SAVE_APP` begins with.
const SIGNATURE: &str = "fabgen ";
/// Before a pad's role, where that is given as the name of its padstack.
const ROLE_PREFIX: &str = "fabgen-";
/// It collects whatever has no net, and is none itself.
const NO_NET: &str = "$NONE$";
