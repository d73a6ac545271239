"""The layer between Sublime Text and the Rust core. It only talks to the editor."""
