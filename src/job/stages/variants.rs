//! `assembly/variants/`: the assembly files of every variant, beside one set of fab files.

use std::collections::BTreeSet;

use super::expected;
use crate::diagnostics::{Diagnostic, Error, Result};
use crate::job::{Context, Job, Output, Section};
use crate::text::{file_stem, is_same_name};

/// `output` holds what was made and said of `job`, the population that the rest of the package is for.
pub fn run(job: &Job, context: &Context, output: &mut Output) -> Result<()> {
    if !context.settings.assembly.all_variants || !context.settings.wants(Section::Assembly) {
        return Ok(());
    }
    if job.artwork_follows_variant() {
        let error = Error::new("the board's text shows the variant, so its variants cannot share the fab files");
        return Err(error.in_file(&context.input).help("build each with --variant, into a folder of its own"));
    }
    let names = names(job, context)?;
    let mut said = [output.warnings.list(), &output.findings, &assembly_faults(job, context)?].concat();
    // One after the other, since each holds the whole board.
    for name in names {
        let context = context.for_variant(name);
        let own = make(&context)?;
        let named = |diagnostic: &Diagnostic| Diagnostic {
            message: format!("variant {name}: {}", diagnostic.message),
            ..diagnostic.clone()
        };
        let is_news = |diagnostic: &&Diagnostic| !said.iter().any(|earlier| covers(earlier, diagnostic));
        let warnings: Vec<Diagnostic> = own.warnings.list().iter().filter(is_news).cloned().collect();
        let findings: Vec<Diagnostic> = own.findings.iter().filter(is_news).cloned().collect();
        warnings.iter().for_each(|warning| output.warnings.push(named(warning)));
        output.findings.extend(findings.iter().map(named));
        said.extend(warnings);
        for (_, line) in own.summary.iter().filter(|(topic, _)| *topic == "assembly") {
            output.summary.push(("variant", format!("{name}: {line}")));
        }
        output.extras.add_variant(name, own.extras);
        output.files.extend(own.files);
        output.listings.extend(own.listings);
        output.stencils.extend(own.stencils);
    }
    Ok(())
}

/// The design's variants, then those that only the settings have.
fn names<'a>(job: &'a Job, context: &'a Context) -> Result<Vec<&'a str>> {
    let designed = job.panel.designs().flat_map(|(_, design)| &design.board.variants).map(|variant| &variant.name);
    let (mut names, mut folders) = (Vec::<&str>::new(), BTreeSet::new());
    for name in designed.chain(context.settings.variants.keys()) {
        if names.iter().any(|known| is_same_name(known, name)) {
            continue;
        }
        if !folders.insert(file_stem(name).to_lowercase()) {
            let cause = format!("the variant \"{name}\" would share the folder {} with another", file_stem(name));
            return Err(Error::new(cause).help("rename one of them"));
        }
        names.push(name);
    }
    if names.is_empty() {
        let error = Error::new("all variants are asked for, but there is none");
        return Err(error.help("define one in the design, or under [variants.NAME] in fabgen.toml"));
    }
    Ok(names)
}

/// The design is read anew, since a variant may change what its reader makes of a part.
fn make(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let job = Job::load(context, &mut output)?;
    // Apart, since what is said of reading the design names the user's files.
    let mut made = Output::default();
    super::assembly::run(&job, context, &mut made)?;
    made.rename(|path| context.path_in_package(path));
    if context.settings.file_name.is_some() {
        made.name_after(&job.stem);
    }
    output.append(made);
    output.findings.extend(assembly_faults(&job, context)?);
    Ok(output)
}

fn assembly_faults(job: &Job, context: &Context) -> Result<Vec<Diagnostic>> {
    if context.check { expected::parts::judge_unplotted(&job.panel) } else { Ok(Vec::new()) }
}

/// What was said of some parts is not said again for a variant that fits fewer of them.
fn covers(earlier: &Diagnostic, later: &Diagnostic) -> bool {
    if earlier.kind != later.kind || earlier.severity != later.severity {
        return false;
    }
    if later.parts.is_empty() {
        // Each refers to a file of its own.
        return earlier.message.split("; see ").next() == later.message.split("; see ").next();
    }
    let parts: BTreeSet<&String> = earlier.parts.iter().collect();
    later.parts.iter().all(|part| parts.contains(part))
}
