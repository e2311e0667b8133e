fn main() -> std::process::ExitCode {
    fabgen::command_line()
}
