"""The pieces of the Compare, Compile and Batch pages."""
