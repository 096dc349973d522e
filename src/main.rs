// Windows would otherwise open a console beside the window.
#![cfg_attr(all(windows, feature = "gui"), windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    #[cfg(all(windows, feature = "gui"))]
    print_to_the_callers_console();
    stockyard_planner::run_command_line()
}

/// It fails, harmlessly, when the program was not started from a console. Redirected output stays as it is.
#[cfg(all(windows, feature = "gui"))]
fn print_to_the_callers_console() {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn AttachConsole(process: u32) -> i32;
    }
    const PARENT_PROCESS: u32 = u32::MAX;
    AttachConsole(PARENT_PROCESS);
}
