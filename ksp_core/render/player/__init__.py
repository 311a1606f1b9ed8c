"""The browser player: one script that runs inside the app and in an exported page alike."""
