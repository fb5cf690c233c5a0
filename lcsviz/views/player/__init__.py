"""The browser player: its data, its code (in web/), and the self-contained page."""
