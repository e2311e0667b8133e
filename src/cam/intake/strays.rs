//! Files that look as if they belonged to the set, and are not used.

use super::Intake;
use crate::board::Function;
use crate::cam::File;
use crate::cam::fileset::FileSet;
use crate::cam::map::{FileMap, FileUse};
use crate::cam::names::{self, Role};
use crate::diagnostics::{Diagnostic, Severity};

/// `others` are in no format that is read. A failed export leaves an empty file, or one full of zeros.
pub fn report_unreadable(set: &mut FileSet, others: &[&File<'_>], has_drills: bool, intake: &Intake<'_>) {
    for file in others.iter().filter(|file| intake.map.use_of(&file.path).is_none()) {
        let name = file.name();
        let is_blank = file.bytes.iter().all(|byte| *byte == 0 || byte.is_ascii_whitespace());
        let severity = if names::is_named_as_drills(name) {
            // Altium writes each drill file once more in a binary form.
            if has_drills && !is_blank {
                continue;
            }
            Severity::Error
        } else if names::is_named_as_gerber(name)
            && (is_blank || names::is_only_for_gerber(name) || file.text().contains("%FS"))
        {
            match names::of_gerber(name, 0) {
                Some(Role::Drawing) => continue,
                Some(Role::Plot(Function::Legend(_) | Function::Paste(_))) => Severity::Warning,
                _ => Severity::Error,
            }
        } else {
            continue;
        };
        let what = if is_blank { "is empty" } else { "is neither Gerber nor Excellon" };
        let message = format!("{name} {what}; export it again, or {}", FileMap::advice(name, "\"ignore\""));
        set.findings.push(Diagnostic::new(severity, "unused-file", message).in_file(name));
        set.list_in_doubt(file, FileUse::Ignore, &format!("it {what}"));
    }
}

/// Two drill files of one name are two editions, and must not be drilled both. The uppermost stays.
pub fn drop_older_drills(set: &mut FileSet, files: &mut Vec<&File<'_>>) {
    let all = files.clone();
    files.retain(|file| {
        let namesakes = all.iter().filter(|other| other.name().eq_ignore_ascii_case(file.name()));
        let Some(used) = namesakes.min_by_key(|other| (other.path.matches('/').count(), other.path.len())) else {
            return true;
        };
        if used.path != file.path {
            let advice = FileMap::advice(&file.path, "\"ignore\"");
            let message =
                format!("{} and {} differ, and the first is used; remove one, or {advice}", used.path, file.path);
            set.findings.push(Diagnostic::error("duplicate-layer", message).in_file(file.name()));
            set.list_in_doubt(file, FileUse::Ignore, "another edition");
        }
        used.path == file.path
    });
}
