"""File formats, generators and examples: everything that makes an Instance."""
