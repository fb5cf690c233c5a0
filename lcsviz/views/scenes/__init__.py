"""What each step lights, fades, names and frames. The player and the exports only draw it."""
