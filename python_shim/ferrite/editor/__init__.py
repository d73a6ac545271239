"""What features share: settings, background jobs, panels, navigation and edits."""
