"""The plots and tables of the Compare, Compile and Batch pages."""
