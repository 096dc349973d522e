fn main() -> std::process::ExitCode {
    stockyard_planner::run_command_line()
}
