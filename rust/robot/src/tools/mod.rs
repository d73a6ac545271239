//! The project's own programs, which run only on a command: Robot and Robocop.

mod robocop;
mod run;
