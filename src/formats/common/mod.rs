//! What several formats share.
