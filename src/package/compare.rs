//! Loads two designs and says what changed.
