"""The static course's workbench, which runs the core in a browser's worker under Pyodide."""
