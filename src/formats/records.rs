//! Records of blank-separated fields.
