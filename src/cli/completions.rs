//! `stockyard completions`

#[derive(clap::Args)]
pub struct Arguments {
    /// The shell to write them for
    shell: clap_complete::Shell,
}

pub fn run(arguments: &Arguments, mut command: clap::Command) -> std::process::ExitCode {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "stockyard", &mut script);
    super::say(String::from_utf8_lossy(&script));
    std::process::ExitCode::SUCCESS
}
