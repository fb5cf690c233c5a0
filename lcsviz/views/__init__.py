"""Layout, the player, figures and exports."""
